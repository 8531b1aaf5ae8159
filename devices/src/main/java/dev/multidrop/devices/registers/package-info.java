/**
 * A driver for any Modbus device, in one line a value. Describe each value as a {@link
 * dev.multidrop.devices.registers.Point}, and collect them in a {@link
 * dev.multidrop.devices.registers.RegisterMap}.
 */
@NullMarked
package dev.multidrop.devices.registers;

import org.jspecify.annotations.NullMarked;
