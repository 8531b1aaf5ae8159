package dev.multidrop.testkit.internal.ex9000;

/** One of a relay module's three sets of seven bits, and its first Modbus coil. */
public enum RelayBank {
  OUTPUTS(0x00),
  SAFE_VALUE(0x80),
  POWER_ON_VALUE(0xA0);

  public static final int RELAYS = 7;
  public static final int ALL = (1 << RELAYS) - 1;

  public final int firstCoil;

  RelayBank(int firstCoil) {
    this.firstCoil = firstCoil;
  }

  public boolean has(int coil) {
    return coil >= firstCoil && coil < firstCoil + RELAYS;
  }
}
