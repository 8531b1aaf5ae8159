package dev.multidrop.testkit.internal.ex9000;

/** The resistance of each kind of sensor against temperature. */
public enum RtdCurve {
  /** IEC 60751. */
  PT100_385(100),
  PT1000_385(1000),
  /** JIS C 1604-1981. */
  PT100_3916(100),
  /** A cubic fit to Edison curve 7. */
  NI120(120),
  /** DIN 43760. */
  NI100(100),
  CU100_421(100),
  CU1000_421(1000),
  /** 100 Ω at 25 °C. */
  CU100_427(90.35),
  CU50_428(50);

  private final double ohmsAtZero;

  RtdCurve(double ohmsAtZero) {
    this.ohmsAtZero = ohmsAtZero;
  }

  public double ohms(double t) {
    double rise =
        switch (this) {
          case PT100_385, PT1000_385 -> platinum(t, 3.9083e-3, -5.775e-7, -4.183e-12);
          case PT100_3916 -> platinum(t, 3.9739e-3, -5.870e-7, -4.4e-12);
          case NI120 -> t * (5.94344e-3 + t * (6.0968e-6 + t * 1.6688e-8));
          case NI100 -> t * (5.485e-3 + t * (6.65e-6 + t * t * (2.805e-11 - t * t * 2e-17)));
          case CU100_421, CU1000_421 -> t * 4.21e-3;
          case CU100_427 -> t * 4.27e-3;
          case CU50_428 -> t * 4.28e-3;
        };
    return ohmsAtZero * (1 + rise);
  }

  /** Returns the decimals that fit the five digits of the ohms format. */
  public int decimals() {
    return ohmsAtZero < 1000 ? 2 : 1;
  }

  /** The Callendar-Van Dusen equation. */
  private static double platinum(double t, double a, double b, double c) {
    return a * t + b * t * t + (t < 0 ? c * (t - 100) * t * t * t : 0);
  }
}
