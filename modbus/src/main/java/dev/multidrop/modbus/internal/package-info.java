/** The three Modbus framings, and the one exchange that serves them all. Not API. */
@NullMarked
package dev.multidrop.modbus.internal;

import org.jspecify.annotations.NullMarked;
