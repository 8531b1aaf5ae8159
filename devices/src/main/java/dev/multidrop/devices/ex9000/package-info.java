/** The settings, tables and values of the EX-9000 modules. */
@NullMarked
package dev.multidrop.devices.ex9000;

import org.jspecify.annotations.NullMarked;
