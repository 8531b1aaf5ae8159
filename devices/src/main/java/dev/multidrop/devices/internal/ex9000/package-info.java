/** How the EX-9000 facades work. Not part of the API. */
@NullMarked
package dev.multidrop.devices.internal.ex9000;

import org.jspecify.annotations.NullMarked;
