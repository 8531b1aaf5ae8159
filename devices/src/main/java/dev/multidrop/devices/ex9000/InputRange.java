package dev.multidrop.devices.ex9000;

import dev.multidrop.devices.Unit;

/** The ranges of the EX-9017. */
public enum InputRange {
  /** ±10 V, type 08. */
  VOLTS_10(0x08, 10, Unit.VOLT),
  /** ±5 V, type 09. */
  VOLTS_5(0x09, 5, Unit.VOLT),
  /** ±1 V, type 0A. */
  VOLTS_1(0x0A, 1, Unit.VOLT),
  /** ±500 mV, type 0B. */
  MILLIVOLTS_500(0x0B, 500, Unit.MILLIVOLT),
  /** ±150 mV, type 0C. */
  MILLIVOLTS_150(0x0C, 150, Unit.MILLIVOLT),
  /** ±20 mA through an external 125 Ω resistor, type 0D. */
  MILLIAMPERES_20(0x0D, 20, Unit.MILLIAMPERE);

  private final int code;
  private final int fullScale;
  private final Unit unit;

  InputRange(int code, int fullScale, Unit unit) {
    this.code = code;
    this.fullScale = fullScale;
    this.unit = unit;
  }

  /** {@return the manual's type code TT} */
  public int code() {
    return code;
  }

  /** {@return negative full scale, in {@link #unit()}} */
  public double min() {
    return -fullScale;
  }

  /** {@return positive full scale, in {@link #unit()}} */
  public double max() {
    return fullScale;
  }

  /** {@return the unit of readings on this range} */
  public Unit unit() {
    return unit;
  }
}
