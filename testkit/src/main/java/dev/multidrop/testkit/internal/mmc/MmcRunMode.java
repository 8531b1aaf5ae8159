package dev.multidrop.testkit.internal.mmc;

/** The values of an MMC channel's Run parameter. */
public enum MmcRunMode {
  STAND_BY(0),
  AUTOMATIC(1),
  TUNE_AT_SET_POINT(2),
  TUNE_BELOW_SET_POINT(3),
  MANUAL(4),
  PROGRAM(5),
  HOLD(6),
  DELAYED_START(7);

  private static final MmcRunMode[] BY_CODE = values();

  public final int code;

  MmcRunMode(int code) {
    this.code = code;
  }

  /** Returns the mode with a code; one that a test planted outside the table acts as stand-by. */
  static MmcRunMode of(int code) {
    return code >= 0 && code < BY_CODE.length ? BY_CODE[code] : STAND_BY;
  }

  boolean isTuning() {
    return this == TUNE_AT_SET_POINT || this == TUNE_BELOW_SET_POINT;
  }

  boolean isClosedLoop() {
    return this != STAND_BY && this != MANUAL;
  }
}
