package dev.multidrop.devices.mmc;

import dev.multidrop.devices.MmcController;
import dev.multidrop.devices.internal.mmc.BackupImage;
import dev.multidrop.devices.internal.mmc.BackupParser;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;

/**
 * The settings of a whole controller: those of its fitted channels, and its alarms. Immutable. Two
 * are equal if they hold the same channels and alarms with the same settings.
 *
 * <p>{@link MmcController#backup()} makes one, and {@link MmcController#restore(MmcBackup)} writes
 * it to a controller. Run modes and manual outputs are commands, and are not part of it.
 */
public sealed interface MmcBackup permits BackupImage {
  /**
   * Reads a file that {@link #save} wrote, and that may since have been edited. The encoding, line
   * ends, letter case and decimal sign do not matter.
   *
   * @param file at most 1 MB
   * @return the backup, of which every value has been checked
   * @throws IOException if the file cannot be read, is cut short, comes from a newer format, or has
   *     an unknown name or a value out of range; the message gives the line
   */
  static MmcBackup load(Path file) throws IOException {
    return BackupParser.load(file);
  }

  /**
   * Writes this backup as UTF-8 text, with the manual's names and each value in its unit. An
   * existing file is replaced in one step, so a failure leaves it as it was.
   *
   * @param file in a directory that exists
   * @throws IOException if the file cannot be written
   */
  void save(Path file) throws IOException;

  /** {@return the settings by channel number} Channels that are not fitted are left out. */
  SortedMap<Integer, ChannelSettings> channels();

  /**
   * {@return the settings by alarm number} An alarm that watches none of {@link #channels()} has no
   * unit, and so is not listed here. It is still saved and restored, as raw counts.
   */
  SortedMap<Integer, AlarmSettings> alarms();

  /**
   * {@return what restoring this backup would change, in the order of the file} Channels and alarms
   * that this backup lacks are not listed, because a restore leaves them alone. Nothing is sent.
   *
   * @param present a backup of the controller as it is now, or any other backup
   */
  List<MmcChange> changesFrom(MmcBackup present);
}
