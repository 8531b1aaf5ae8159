package dev.multidrop.testkit.internal.mmc;

import dev.multidrop.modbus.Registers;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All that an MMC holds and controls. Time passes in whole samples on a fixed grid, so the outcome
 * is the same however often it is looked at.
 */
public final class MmcProcess {
  static final int SAMPLES_PER_SECOND = 10;
  public static final int AUXILIARY_INPUTS = 10;

  private static final long NANOS_PER_SAMPLE = 1_000_000_000L / SAMPLES_PER_SECOND;

  public final MmcSettings ram = new MmcSettings();
  public final MmcSettings eeprom = new MmcSettings();
  public final List<MmcLoop> loops =
      IntStream.range(0, MmcSettings.CHANNELS).mapToObj(i -> new MmcLoop(ram.channel(i))).toList();
  public final List<MmcAlarm> alarms =
      IntStream.range(0, MmcSettings.ALARMS).mapToObj(i -> new MmcAlarm(ram, i)).toList();
  public final int[] analogInputs = new int[AUXILIARY_INPUTS];
  public final int[] currentInputs = new int[AUXILIARY_INPUTS];
  public int digitalInputs;
  public long eepromWrites;
  private long sample;

  public MmcProcess() {
    refresh();
  }

  public void runUntil(long nanoTime) {
    long due = nanoTime / NANOS_PER_SAMPLE - sample;
    if (due > 0) {
      sample += due;
      for (MmcLoop loop : loops) {
        loop.run(due);
      }
    }
  }

  /** Returns whether every value would be in its range once all of them are written. */
  boolean accepts(int address, Registers values) {
    MmcSettings trial = new MmcSettings();
    trial.load(ram);
    for (int i = 0; i < values.size(); i++) {
      trial.set(address + i, values.signed(i));
    }
    return IntStream.range(address, address + values.size()).allMatch(trial::isValid);
  }

  public void write(int address, Registers values) {
    for (int i = 0; i < values.size(); i++) {
      ram.set(address + i, values.signed(i));
    }
    if (address >= MmcSettings.FIRST_ALARM) {
      // Reserved registers lie between the alarms, so one write reaches only one of them.
      alarms.get((address - MmcSettings.FIRST_ALARM) / MmcSettings.ALARM_STRIDE).reset();
    }
    refresh();
  }

  void save() {
    eeprom.load(ram);
    eepromWrites++;
  }

  public void powerCycle() {
    ram.load(eeprom);
    loops.forEach(MmcLoop::powerOn);
    alarms.forEach(MmcAlarm::reset);
    refresh();
  }

  private void refresh() {
    loops.forEach(loop -> loop.alarms.clear());
    for (MmcAlarm alarm : alarms) {
      if (alarm.watchedChannel() != 0) {
        loops.get(alarm.watchedChannel() - 1).alarms.add(alarm);
      }
    }
    loops.forEach(MmcLoop::refresh);
  }

  /** Returns the flags of 16 alarms, with the one at an index in bit 0. */
  int alarmFlags(int first) {
    int flags = 0;
    for (int bit = 0; bit < 16; bit++) {
      flags |= alarms.get(first + bit).isOn() ? 1 << bit : 0;
    }
    return flags;
  }
}
