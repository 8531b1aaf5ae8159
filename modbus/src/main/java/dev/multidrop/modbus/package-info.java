/** {@link dev.multidrop.modbus.ModbusClient}, the values it reads and writes, and read planning. */
@NullMarked
package dev.multidrop.modbus;

import org.jspecify.annotations.NullMarked;
