package dev.multidrop.dcon;

import dev.multidrop.core.internal.Check;

/**
 * The four bytes of {@code $AA2} and {@code %AANNTTCCFF}, uninterpreted. Each is 0 to 255.
 *
 * @param address the module's address
 * @param typeCode TT; its meaning depends on the model
 * @param baudCode CC; 0x03 is 1200 baud and 0x0A is 115200
 * @param formatCode FF; bit 6 is the checksum setting, and the rest depends on the model
 */
public record DconConfiguration(int address, int typeCode, int baudCode, int formatCode) {
  /**
   * Creates the configuration, and refuses a value that is not a byte.
   *
   * @param address the module's address
   * @param typeCode TT
   * @param baudCode CC
   * @param formatCode FF
   */
  public DconConfiguration {
    Text.checkAddress(address);
    Check.range("type code", typeCode, 0, 0xFF);
    Check.range("baud code", baudCode, 0, 0xFF);
    Check.range("format code", formatCode, 0, 0xFF);
  }
}
