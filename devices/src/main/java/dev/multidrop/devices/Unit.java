package dev.multidrop.devices;

/** The unit of a {@link Reading}. */
public enum Unit {
  /** Volts. */
  VOLT("V"),
  /** Millivolts. */
  MILLIVOLT("mV"),
  /** Milliamperes. */
  MILLIAMPERE("mA"),
  /** Degrees Celsius. */
  CELSIUS("°C"),
  /** Degrees Fahrenheit. */
  FAHRENHEIT("°F"),
  /** Ohms. */
  OHM("Ω"),
  /** No unit that the device knows of: a linear input that the user has scaled. */
  NONE("");

  private final String symbol;

  Unit(String symbol) {
    this.symbol = symbol;
  }

  /** {@return the symbol, such as {@code mA}; empty for {@link #NONE}} */
  public String symbol() {
    return symbol;
  }
}
