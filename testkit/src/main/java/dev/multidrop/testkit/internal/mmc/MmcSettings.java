package dev.multidrop.testkit.internal.mmc;

import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;

/** One image of an MMC's writable registers: its RAM or its EEPROM. Values are signed. */
public final class MmcSettings {
  public static final int CHANNELS = 32;
  public static final int ALARMS = 32;
  static final int FIRST_ALARM = 0x1000;
  static final int ALARM_STRIDE = 8;
  static final int END = FIRST_ALARM + ALARMS * ALARM_STRIDE;

  static final int CHANNEL_STRIDE = 0x80;
  private static final int CHANNEL_PARAMETERS = 104;
  private static final double[] COUNTS_PER_UNIT = {1, 10, 100, 1000};
  private static final MmcSettings INITIAL = new MmcSettings();

  private final short[] words = new short[END];

  MmcSettings() {
    for (int index = 0; index < CHANNELS; index++) {
      for (MmcParameter parameter : MmcParameter.values()) {
        words[index * CHANNEL_STRIDE + parameter.offset] = (short) parameter.initial;
      }
    }
    for (int index = 0; index < ALARMS; index++) {
      words[FIRST_ALARM + index * ALARM_STRIDE + MmcAlarm.ALPV] = (short) (index + 1);
    }
  }

  /** Returns whether the manual lists a parameter at an address. */
  public static boolean has(int address) {
    return address < FIRST_ALARM
        ? address >= 0 && address % CHANNEL_STRIDE < CHANNEL_PARAMETERS
        : address < END && address % ALARM_STRIDE <= MmcAlarm.ALDT;
  }

  public int get(int address) {
    return words[address];
  }

  void set(int address, int value) {
    words[address] = (short) value;
  }

  void load(MmcSettings source) {
    System.arraycopy(source.words, 0, words, 0, END);
  }

  /** Returns whether the value at an address is in its range, given the other values. */
  boolean isValid(int address) {
    if (address >= FIRST_ALARM) {
      return MmcAlarm.accepts(address % ALARM_STRIDE, get(address));
    }
    return MmcParameter.at(address % CHANNEL_STRIDE)
        .map(parameter -> parameter.isValidIn(channel(address / CHANNEL_STRIDE)))
        .orElse(true);
  }

  /** Returns the values that differ from a new controller's, by their address in hex. */
  public SortedMap<String, Integer> changes() {
    SortedMap<String, Integer> changes = new TreeMap<>();
    for (int address = 0; address < END; address++) {
      if (get(address) != INITIAL.get(address)) {
        changes.put(String.format(Locale.ROOT, "0x%04X", address), get(address));
      }
    }
    return changes;
  }

  Channel channel(int index) {
    return new Channel(index * CHANNEL_STRIDE);
  }

  /** A live view of one channel's parameters. */
  public final class Channel {
    private final int base;

    private Channel(int base) {
      this.base = base;
    }

    public int get(MmcParameter parameter) {
      return at(parameter.offset);
    }

    int at(int offset) {
      return words[base + offset];
    }

    public void set(MmcParameter parameter, int value) {
      words[base + parameter.offset] = (short) value;
    }

    MmcInputType type() {
      return MmcInputType.of(get(MmcParameter.TYPE));
    }

    public double countsPerUnit() {
      return COUNTS_PER_UNIT[Math.max(0, Math.min(3, get(MmcParameter.DP)))];
    }

    double countsPerKelvin() {
      return countsPerUnit() * (isFahrenheit() ? 1.8 : 1);
    }

    double countsOf(double celsius) {
      return countsPerUnit() * (isFahrenheit() ? celsius * 1.8 + 32 : celsius);
    }

    private boolean isFahrenheit() {
      return get(MmcParameter.UNIT) == 1;
    }

    /** Returns the length of the unit of ramps, segment times and alarm delays, in samples. */
    int samplesPerTimeUnit() {
      return MmcProcess.SAMPLES_PER_SECOND * (get(MmcParameter.PTME) == 1 ? 60 : 1);
    }
  }
}
