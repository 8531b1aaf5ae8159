package dev.multidrop.devices.ex9000;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.internal.Check;
import dev.multidrop.dcon.Checksum;

/**
 * What a module has stored. Baud rate and checksum may be waiting for the next power-on.
 *
 * @param address 0x00 to 0xFF. In INIT mode, a module may give 00 in place of the stored one.
 * @param typeCode the manuals' TT, 0x00 to 0xFF, as the module gives it: a range, a sensor type, a
 *     parity, or 0x40 for relays. The facades have a typed call for each.
 * @param baudRate the baud rate
 * @param checksum whether DCON frames carry a checksum
 */
public record ModuleConfiguration(int address, int typeCode, BaudRate baudRate, Checksum checksum) {
  /**
   * Creates a configuration, for example as the answer of a mock.
   *
   * @param address 0x00 to 0xFF
   * @param typeCode 0x00 to 0xFF
   * @param baudRate the baud rate
   * @param checksum the checksum setting
   */
  public ModuleConfiguration {
    Check.range("address", address, 0, 0xFF);
    Check.range("type code", typeCode, 0, 0xFF);
    requireNonNull(baudRate, "baudRate");
    requireNonNull(checksum, "checksum");
  }
}
