/** One record per Modbus function. They know the protocol data unit, and nothing of its framing. */
@NullMarked
package dev.multidrop.modbus.request;

import org.jspecify.annotations.NullMarked;
