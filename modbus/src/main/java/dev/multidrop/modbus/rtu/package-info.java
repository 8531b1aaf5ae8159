/** Modbus RTU framing: unit address and CRC around a request or reply. No I/O. */
@NullMarked
package dev.multidrop.modbus.rtu;

import org.jspecify.annotations.NullMarked;
