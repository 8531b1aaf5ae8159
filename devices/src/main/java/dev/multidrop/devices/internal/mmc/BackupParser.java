package dev.multidrop.devices.internal.mmc;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.DeviceId;
import dev.multidrop.core.internal.TextFiles;
import dev.multidrop.devices.mmc.MmcBackup;
import dev.multidrop.devices.mmc.MmcParameter;
import dev.multidrop.modbus.Registers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Turns the sections of a backup file into registers, and checks every value. */
public final class BackupParser {
  private static final DeviceId NO_DEVICE = new DeviceId("MMC", "in a backup");

  private final Path file;
  private final SortedMap<Integer, SettingsImage> channels = new TreeMap<>();

  private BackupParser(Path file) {
    this.file = file;
  }

  public static MmcBackup load(Path file) throws IOException {
    BackupSections sections = new BackupSections(requireNonNull(file, "file"));
    BackupParser parser = new BackupParser(file);
    for (Map.Entry<Integer, BackupSections.Section> entry : sections.channels.entrySet()) {
      parser.channels.put(entry.getKey(), parser.channel(entry.getKey(), entry.getValue()));
    }
    SortedMap<Integer, AlarmRegisters> alarms = new TreeMap<>();
    for (Map.Entry<Integer, BackupSections.Section> entry : sections.alarms.entrySet()) {
      alarms.put(entry.getKey(), parser.alarm(entry.getKey(), entry.getValue()));
    }
    return new BackupImage(parser.channels, alarms);
  }

  private SettingsImage channel(int number, BackupSections.Section section) throws IOException {
    ChannelRegisters channel =
        new ChannelRegisters(NO_DEVICE, number, 0, Registers.of(new int[MmcAddresses.PARAMETERS]));
    for (List<MmcParameter<?>> rows : List.of(MmcAddresses.SCALING, SettingsImage.SETTINGS)) {
      for (MmcParameter<?> row : rows) {
        // These two are counts unless the input is linear, and the input type may have been edited.
        boolean asCounts =
            SettingsImage.SIGNAL_ENDS.contains(row)
                && Notation.key(section.get(row.mnemonic()).value()).endsWith("counts");
        Notation notation = asCounts ? Notations.COUNTS : Notations.of(row, channel);
        channel = channel.with(row, parse(section, row.mnemonic(), notation));
      }
    }
    for (Map.Entry<MmcParameter<?>, String> finding : RangeCheck.of(channel).entrySet()) {
      BackupSections.Entry entry = section.get(finding.getKey().mnemonic());
      String mark = BackupText.mark(channel.counts(finding.getKey()));
      if (!Notation.key(entry.remark()).equals(Notation.key(mark))) {
        throw error(section, entry, finding.getValue());
      }
    }
    return SettingsImage.of(channel);
  }

  private AlarmRegisters alarm(int number, BackupSections.Section section) throws IOException {
    int channel = parse(section, "ALPV", Notations.ofAlarm("ALPV", null));
    SettingsImage watched = channels.get(channel);
    if (watched == null && !Notation.key(section.get("ALSP").value()).endsWith("counts")) {
      throw error(
          section,
          section.get("ALPV"),
          "ALPV names channel "
              + channel
              + ", which this file lacks, so the alarm's values have no unit; delete the alarm's section too");
    }
    int[] counts = new int[AlarmRegisters.NAMES.size()];
    for (int i = 0; i < counts.length; i++) {
      String name = AlarmRegisters.NAMES.get(i);
      counts[i] =
          parse(section, name, Notations.ofAlarm(name, watched == null ? null : watched.found()));
    }
    AlarmRegisters alarm = new AlarmRegisters(number, Registers.of(counts));
    if (alarm.dependsOn(0)) {
      throw error(section, section.get("ALPV"), "ALPV must be from 1 to 32, but is 0");
    }
    return alarm;
  }

  private int parse(BackupSections.Section section, String name, Notation notation)
      throws IOException {
    BackupSections.Entry entry = section.get(name);
    try {
      return notation.parse(entry.value());
    } catch (IllegalArgumentException e) {
      String found = BackupSections.shorten(entry.value());
      throw error(
          section, entry, name + " must be " + e.getMessage() + ", but is \"" + found + "\"");
    }
  }

  private IOException error(
      BackupSections.Section section, BackupSections.Entry entry, String cause) {
    return TextFiles.errorAt(file, entry.line(), "in " + section.title() + ", " + cause);
  }
}
