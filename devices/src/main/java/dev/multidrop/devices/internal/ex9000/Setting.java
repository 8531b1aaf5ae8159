package dev.multidrop.devices.internal.ex9000;

import dev.multidrop.dcon.DconConfiguration;

/** The fields of a DCON configuration, each some bits of its bytes TT, CC and FF. */
enum Setting {
  TYPE(0xFF_00_00),
  /** Related modules keep other settings in the top two bits of CC. */
  BAUD_RATE(0x00_3F_00),
  FILTER_50_HZ(0x00_00_80),
  CHECKSUM(0x00_00_40),
  FAST_MODE(0x00_00_20),
  DATA_FORMAT(0x00_00_03);

  private final int mask;

  Setting(int mask) {
    this.mask = mask;
  }

  int in(DconConfiguration configuration) {
    return (pack(configuration) & mask) >> Integer.numberOfTrailingZeros(mask);
  }

  DconConfiguration set(DconConfiguration configuration, int value) {
    int bits = (pack(configuration) & ~mask) | (value << Integer.numberOfTrailingZeros(mask));
    return new DconConfiguration(
        configuration.address(), bits >> 16, (bits >> 8) & 0xFF, bits & 0xFF);
  }

  private static int pack(DconConfiguration bytes) {
    return (bytes.typeCode() << 16) | (bytes.baudCode() << 8) | bytes.formatCode();
  }
}
