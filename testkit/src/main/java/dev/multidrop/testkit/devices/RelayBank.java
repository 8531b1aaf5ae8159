package dev.multidrop.testkit.devices;

/** One of a relay module's three sets of seven bits, and its first Modbus coil. */
enum RelayBank {
  OUTPUTS(0x00),
  SAFE_VALUE(0x80),
  POWER_ON_VALUE(0xA0);

  static final int RELAYS = 7;
  static final int ALL = (1 << RELAYS) - 1;

  final int firstCoil;

  RelayBank(int firstCoil) {
    this.firstCoil = firstCoil;
  }

  boolean has(int coil) {
    return coil >= firstCoil && coil < firstCoil + RELAYS;
  }
}
