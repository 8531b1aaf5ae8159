package dev.multidrop.testkit.internal.mmc;

import static dev.multidrop.testkit.internal.mmc.MmcParameter.RAMP;
import static dev.multidrop.testkit.internal.mmc.MmcParameter.RUN;
import static dev.multidrop.testkit.internal.mmc.MmcParameter.SOFT;
import static dev.multidrop.testkit.internal.mmc.MmcParameter.SV;

/** What an MMC channel does over time: its run mode, its working set-point and its start-up. */
public final class MmcSequencer {
  private static final int TUNING_SAMPLES = 120 * MmcProcess.SAMPLES_PER_SECOND;

  private final MmcSettings.Channel settings;
  private final MmcProgram program;
  private MmcRunMode mode = MmcRunMode.STAND_BY;
  private long inMode;
  private long sinceStart;
  private double setPoint;

  MmcSequencer(MmcSettings.Channel settings) {
    this.settings = settings;
    program = new MmcProgram(settings);
  }

  void powerOn() {
    mode = MmcRunMode.STAND_BY;
    program.stop();
  }

  /** Lets 0 or 1 samples pass, and returns whether anything moved or is being timed. */
  boolean advance(int samples, double processValue) {
    double before = setPoint;
    MmcRunMode wanted = MmcRunMode.of(settings.get(RUN));
    if (wanted != mode) {
      enter(wanted, processValue);
    }
    inMode += samples;
    sinceStart += samples;
    if (mode.isTuning() && inMode >= TUNING_SAMPLES) {
      enter(MmcRunMode.AUTOMATIC, processValue);
    } else if (mode == MmcRunMode.PROGRAM) {
      program.advance(samples);
      if (!program.isRunning()) {
        enter(MmcRunMode.STAND_BY, processValue);
      }
    }
    setPoint =
        switch (mode) {
          case STAND_BY, MANUAL, TUNE_AT_SET_POINT -> settings.get(SV);
          case TUNE_BELOW_SET_POINT -> 0.9 * settings.get(SV);
          case AUTOMATIC -> ramped(samples);
          case DELAYED_START -> isIdle() ? processValue : ramped(samples);
          case PROGRAM -> program.setPoint();
          case HOLD -> setPoint;
        };
    boolean starting = mode != MmcRunMode.STAND_BY && sinceStart < softSamples();
    return setPoint != before || starting || mode.isTuning() || mode == MmcRunMode.PROGRAM;
  }

  private void enter(MmcRunMode next, double processValue) {
    if (mode == MmcRunMode.STAND_BY || next == MmcRunMode.DELAYED_START) {
      sinceStart = 0;
    }
    if (!mode.isClosedLoop()) {
      setPoint = processValue;
    }
    if (next == MmcRunMode.PROGRAM && !program.isRunning()) {
      program.start(processValue);
    } else if (next != MmcRunMode.PROGRAM && next != MmcRunMode.HOLD) {
      program.stop();
    }
    mode = next;
    inMode = 0;
    if (MmcRunMode.of(settings.get(RUN)) != next) {
      settings.set(RUN, next.code);
    }
  }

  private double ramped(int samples) {
    int target = settings.get(SV);
    int ramp = settings.get(RAMP);
    double most = (double) ramp * samples / settings.samplesPerTimeUnit();
    return ramp <= 0 || Math.abs(target - setPoint) <= most
        ? target
        : setPoint + Math.copySign(most, target - setPoint);
  }

  /** Accounts for samples in which nothing moved. */
  void skip(long samples) {
    sinceStart += samples;
  }

  private int softSamples() {
    return settings.get(SOFT) * MmcProcess.SAMPLES_PER_SECOND;
  }

  MmcRunMode mode() {
    return mode;
  }

  /** Returns the set-point in counts that ramp, program or tuning has reached. */
  public double setPoint() {
    return setPoint;
  }

  /** Returns whether both outputs are off, whatever the input says. */
  boolean isIdle() {
    return mode == MmcRunMode.STAND_BY
        || (mode == MmcRunMode.DELAYED_START && sinceStart < softSamples());
  }

  /** Returns the most output, 0 to 1, that the soft start allows. */
  double ceiling() {
    return sinceStart < softSamples() ? (double) sinceStart / softSamples() : 1;
  }

  /** Returns bits 11 to 4 of the status word. */
  int status() {
    return (settings.get(RUN) & 0xF) << 8 | program.step() << 4;
  }
}
