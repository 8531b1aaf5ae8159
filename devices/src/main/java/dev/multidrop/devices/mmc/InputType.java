package dev.multidrop.devices.mmc;

/** A channel's sensor or signal. */
public enum InputType {
  /** Type J thermocouple, -50 to 1000 °C. */
  THERMOCOUPLE_J(-50, 1000),
  /** Type K thermocouple, -50 to 1370 °C. */
  THERMOCOUPLE_K(-50, 1370),
  /** Type T thermocouple, -270 to 400 °C. */
  THERMOCOUPLE_T(-270, 400),
  /** Type E thermocouple, -50 to 950 °C. */
  THERMOCOUPLE_E(-50, 950),
  /** Type B thermocouple, 0 to 1800 °C. */
  THERMOCOUPLE_B(0, 1800),
  /** Type R thermocouple, -50 to 1750 °C. */
  THERMOCOUPLE_R(-50, 1750),
  /** Type S thermocouple, -50 to 1750 °C. */
  THERMOCOUPLE_S(-50, 1750),
  /** Type N thermocouple, -50 to 1300 °C. */
  THERMOCOUPLE_N(-50, 1300),
  /** Type C thermocouple, -50 to 1800 °C. */
  THERMOCOUPLE_C(-50, 1800),
  /** Pt100 to DIN, -200 to 850 °C. */
  PT100_DIN(-200, 850),
  /** Pt100 to JIS, -200 to 600 °C. */
  PT100_JIS(-200, 600),
  /** A linear signal of 4 to 20 mA. */
  MILLIAMPERES(-30_000, 30_000),
  /** A linear signal of -50 to 50 mV. */
  MILLIVOLTS(-30_000, 30_000),
  /** A linear signal of -10 to 10 V. */
  VOLTS(-30_000, 30_000);

  private final int min;
  private final int max;

  InputType(int min, int max) {
    this.min = min;
    this.max = max;
  }

  /** {@return whether this is a signal that the user scales, and not a temperature sensor} */
  public boolean isLinear() {
    return this == MILLIAMPERES || this == MILLIVOLTS || this == VOLTS;
  }

  /** {@return the bottom of the range: in °C, or in counts if the input is linear} */
  public int min() {
    return min;
  }

  /** {@return the top of the range: in °C, or in counts if the input is linear} */
  public int max() {
    return max;
  }
}
