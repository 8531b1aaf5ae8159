package dev.multidrop.testkit.internal.mmc;

/** One of an MMC's alarms. Its values are in the counts and time unit of the channel it watches. */
public final class MmcAlarm {
  static final int ALPV = 0;
  static final int ALSP = 1;
  static final int ALHY = 2;
  static final int ALFU = 3;
  static final int ALMD = 4;
  static final int ALDT = 5;

  private static final int B_CONTACT = 8;
  private static final int STAND_BY = 1;
  private static final int LATCH = 2;

  /** The low three bits of ALFU, in the order of their codes. */
  private enum Function {
    OFF,
    ON,
    HIGH,
    LOW,
    DEVIATION_HIGH,
    DEVIATION_LOW,
    OUTSIDE_BAND,
    INSIDE_BAND
  }

  private static final Function[] FUNCTIONS = Function.values();

  private final MmcSettings settings;
  private final int base;
  private boolean raised;
  private boolean wasClear;
  private long waited;

  MmcAlarm(MmcSettings settings, int index) {
    this.settings = settings;
    base = MmcSettings.FIRST_ALARM + index * MmcSettings.ALARM_STRIDE;
  }

  static boolean accepts(int offset, int value) {
    return switch (offset) {
      case ALFU -> value >= 0 && value <= 15;
      case ALMD -> value >= 0 && value <= 3;
      default -> true;
    };
  }

  /** Releases the latch, and starts stand-by and delay afresh. */
  void reset() {
    raised = false;
    wasClear = false;
    waited = 0;
  }

  /** Returns the channel whose values matter, from 1; 0 if there is none. */
  int watchedChannel() {
    int channel = get(ALPV);
    boolean fixed = function() == Function.OFF || function() == Function.ON;
    return fixed || channel < 1 || channel > MmcSettings.CHANNELS ? 0 : channel;
  }

  /** Judges a channel after 0 or 1 samples have passed, and returns whether the delay runs. */
  boolean judge(MmcLoop loop, int samples) {
    int excess = excess(loop.input.processValue(), (int) Math.rint(loop.sequencer.setPoint()));
    if (excess <= 0) {
      wasClear = true;
      waited = 0;
      if (excess <= -get(ALHY) && (get(ALMD) & LATCH) == 0) {
        raised = false;
      }
      return false;
    } else if (raised || (!wasClear && (get(ALMD) & STAND_BY) != 0)) {
      return false;
    }
    waited += samples;
    raised = waited >= (long) (get(ALDT) & 0xFFFF) * loop.settings.samplesPerTimeUnit();
    return !raised;
  }

  /** Returns by how many counts the process value is on the alarm's side of the limit. */
  private int excess(int processValue, int setPoint) {
    int limit = get(ALSP);
    int deviation = processValue - setPoint;
    return switch (function()) {
      case OFF, ON -> 0;
      case HIGH -> processValue - limit;
      case LOW -> limit - processValue;
      case DEVIATION_HIGH -> deviation - limit;
      case DEVIATION_LOW -> -deviation - Math.abs(limit);
      case OUTSIDE_BAND -> Math.abs(deviation) - Math.abs(limit);
      case INSIDE_BAND -> Math.abs(limit) - Math.abs(deviation);
    };
  }

  /** Returns the flag, which follows the contact: a B function inverts it. */
  public boolean isOn() {
    return (raised || function() == Function.ON) != ((get(ALFU) & B_CONTACT) != 0);
  }

  private Function function() {
    return FUNCTIONS[get(ALFU) & (B_CONTACT - 1)];
  }

  private int get(int offset) {
    return settings.get(base + offset);
  }
}
