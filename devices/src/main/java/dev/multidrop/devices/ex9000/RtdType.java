package dev.multidrop.devices.ex9000;

/** The sensor types of the RTD modules, named by element, α where it varies, and range in °C. */
public enum RtdType {
  /** Pt100, α = 0.00385, -100 to 100 °C, type 20: the factory setting. */
  PT100_385_MINUS_100_TO_100(0x20, -100, 100, 60.60, 138.50),
  /** Pt100, α = 0.00385, 0 to 100 °C, type 21. */
  PT100_385_0_TO_100(0x21, 0, 100, 100.00, 138.50),
  /** Pt100, α = 0.00385, 0 to 200 °C, type 22. */
  PT100_385_0_TO_200(0x22, 0, 200, 100.00, 175.84),
  /** Pt100, α = 0.00385, 0 to 600 °C, type 23. */
  PT100_385_0_TO_600(0x23, 0, 600, 100.00, 313.59),
  /** Pt100, α = 0.003916, -100 to 100 °C, type 24. */
  PT100_3916_MINUS_100_TO_100(0x24, -100, 100, 60.60, 139.16),
  /** Pt100, α = 0.003916, 0 to 100 °C, type 25. */
  PT100_3916_0_TO_100(0x25, 0, 100, 100.00, 139.16),
  /** Pt100, α = 0.003916, 0 to 200 °C, type 26. */
  PT100_3916_0_TO_200(0x26, 0, 200, 100.00, 177.14),
  /** Pt100, α = 0.003916, 0 to 600 °C, type 27. */
  PT100_3916_0_TO_600(0x27, 0, 600, 100.00, 317.28),
  /** Ni120, -80 to 100 °C, type 28. */
  NI120_MINUS_80_TO_100(0x28, -80, 100, 66.60, 200.64),
  /** Ni120, 0 to 100 °C, type 29. */
  NI120_0_TO_100(0x29, 0, 100, 120.60, 200.64),
  /** Pt1000, α = 0.00385, -200 to 600 °C, type 2A. */
  PT1000_385_MINUS_200_TO_600(0x2A, -200, 600, 185.2, 3137.1),
  /** Cu100 at 0 °C, α = 0.00421, -20 to 150 °C, type 2B. */
  CU100_421_MINUS_20_TO_150(0x2B, -20, 150, 91.56, 163.17),
  /** Cu100 at 25 °C, α = 0.00427, 0 to 200 °C, type 2C. */
  CU100_427_0_TO_200(0x2C, 0, 200, 90.34, 167.75),
  /** Cu1000 at 0 °C, α = 0.00421, -20 to 150 °C, type 2D. */
  CU1000_421_MINUS_20_TO_150(0x2D, -20, 150, 915.6, 1631.7),
  /** Pt100, α = 0.00385, -200 to 200 °C, type 2E. */
  PT100_385_MINUS_200_TO_200(0x2E, -200, 200, 18.49, 175.84),
  /** Pt100, α = 0.003916, -200 to 200 °C, type 2F. */
  PT100_3916_MINUS_200_TO_200(0x2F, -200, 200, 17.14, 177.14),
  /** Pt100, α = 0.00385, -200 to 600 °C, type 80. */
  PT100_385_MINUS_200_TO_600(0x80, -200, 600, 18.49, 313.59),
  /** Pt100, α = 0.003916, -200 to 600 °C, type 81. */
  PT100_3916_MINUS_200_TO_600(0x81, -200, 600, 17.14, 317.28),
  /** Cu50, -50 to 150 °C, type 82. */
  CU50_MINUS_50_TO_150(0x82, -50, 150, 39.24, 82.13),
  /** Ni100, -60 to 180 °C, type 83. */
  NI100_MINUS_60_TO_180(0x83, -60, 180, 69.50, 223.10);

  private final int code;
  private final int min;
  private final int max;
  private final double minOhms;
  private final double maxOhms;

  RtdType(int code, int min, int max, double minOhms, double maxOhms) {
    this.code = code;
    this.min = min;
    this.max = max;
    this.minOhms = minOhms;
    this.maxOhms = maxOhms;
  }

  /** {@return the manual's type code} */
  public int code() {
    return code;
  }

  /** {@return the lower end of the range, in °C} */
  public double min() {
    return min;
  }

  /** {@return the upper end of the range, in °C} */
  public double max() {
    return max;
  }

  /** {@return the manual's resistance at {@link #min()}, up to 1 % off the standard curve} */
  public double minOhms() {
    return minOhms;
  }

  /** {@return the manual's resistance at {@link #max()}, up to 1 % off the standard curve} */
  public double maxOhms() {
    return maxOhms;
  }

  /** {@return the resistor for span calibration, in ohms: 3000 for 1000 Ω elements, else 320} */
  public double spanCalibrationOhms() {
    return maxOhms > 1000 ? 3000 : 320;
  }
}
