package dev.multidrop.testkit.internal.mmc;

/** The MMC's input types, with their measuring range in °C or their signal in mA, mV or V. */
enum MmcInputType {
  J(0, -50, 1000),
  K(1, -50, 1370),
  T(2, -270, 400),
  E(3, -50, 950),
  B(4, 0, 1800),
  R(5, -50, 1750),
  S(6, -50, 1750),
  N(7, -50, 1300),
  C(8, -50, 1800),
  PT100_DIN(9, -200, 850),
  PT100_JIS(10, -200, 600),
  MILLIAMPS(11, 4, 20),
  MILLIVOLTS(12, -50, 50),
  VOLTS(13, -10, 10);

  private static final MmcInputType[] BY_CODE = values();
  private static final int MOST_LINEAR_COUNTS = 30000;

  private final int code;
  private final int low;
  private final int high;

  MmcInputType(int code, int low, int high) {
    this.code = code;
    this.low = low;
    this.high = high;
  }

  /** Returns the type with a code; one that a test planted outside the table measures like K. */
  static MmcInputType of(int code) {
    return code >= 0 && code < BY_CODE.length ? BY_CODE[code] : K;
  }

  boolean isLinear() {
    return code >= MILLIAMPS.code;
  }

  /** Returns where a linear signal lies in its range: 0 at the low end, 1 at the high end. */
  double fraction(double signal) {
    return (signal - low) / (high - low);
  }

  /** Returns whether counts, in a channel's unit and decimals, are within the measuring range. */
  boolean spans(int counts, MmcSettings.Channel channel) {
    return isLinear()
        ? Math.abs(counts) <= MOST_LINEAR_COUNTS
        : counts >= Math.round(channel.countsOf(low))
            && counts <= Math.round(channel.countsOf(high));
  }
}
