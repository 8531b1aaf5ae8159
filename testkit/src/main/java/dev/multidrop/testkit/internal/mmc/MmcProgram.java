package dev.multidrop.testkit.internal.mmc;

/** The eight ramp-and-soak segments of an MMC channel, run once and in order. */
final class MmcProgram {
  private static final int SEGMENTS = 8;
  private static final int RT1 = 0x40;
  private static final int SP1 = 0x41;
  private static final int ST1 = 0x42;
  private static final int STRIDE = 5;

  private final MmcSettings.Channel settings;
  private int segment = SEGMENTS;
  private long elapsed;
  private double from;
  private double setPoint;
  private boolean soaking;

  MmcProgram(MmcSettings.Channel settings) {
    this.settings = settings;
  }

  void start(double counts) {
    segment = 0;
    elapsed = 0;
    from = counts;
    setPoint = counts;
  }

  void stop() {
    segment = SEGMENTS;
  }

  boolean isRunning() {
    return segment < SEGMENTS;
  }

  void advance(int samples) {
    elapsed += samples;
    for (; isRunning(); segment++) {
      long ramp = samplesOf(RT1);
      long whole = ramp + samplesOf(ST1);
      int target = settings.at(SP1 + STRIDE * segment);
      if (elapsed < whole) {
        soaking = elapsed >= ramp;
        setPoint = soaking ? target : from + (target - from) * elapsed / ramp;
        return;
      }
      if (whole > 0) {
        from = target;
      }
      elapsed = 0;
    }
  }

  private long samplesOf(int time) {
    return (long) (settings.at(time + STRIDE * segment) & 0xFFFF) * settings.samplesPerTimeUnit();
  }

  double setPoint() {
    return setPoint;
  }

  /** Returns bits 7 to 4 of the status word. */
  int step() {
    return isRunning() ? 2 * segment + (soaking ? 1 : 0) : 0;
  }
}
