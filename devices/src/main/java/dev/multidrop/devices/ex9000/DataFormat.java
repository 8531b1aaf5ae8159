package dev.multidrop.devices.ex9000;

/** How a module writes its values over DCON. */
public enum DataFormat {
  /** Five digits in the unit of the range: the factory setting. */
  ENGINEERING(0),
  /** Hundredths of a percent of positive full scale. */
  PERCENT(1),
  /** Two's complement hex, with 32768 counts to positive full scale. The shortest on the wire. */
  HEX(2),
  /** The sensor's resistance, on RTD modules only. Readings are then in ohms. */
  OHMS(3);

  private final int code;

  DataFormat(int code) {
    this.code = code;
  }

  /** {@return the manuals' code DF, which is bits 1 and 0 of FF} */
  public int code() {
    return code;
  }
}
