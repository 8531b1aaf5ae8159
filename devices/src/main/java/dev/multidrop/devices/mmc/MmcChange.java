package dev.multidrop.devices.mmc;

/**
 * One setting in which two backups differ, in the words of the backup file. A channel or alarm that
 * the present backup lacks altogether is one change, with the name {@code settings}.
 *
 * @param section such as {@code channel 3} or {@code alarm 12}
 * @param name the manual's name, such as {@code SV}
 * @param from the present value, such as {@code 150.0 °C}
 * @param to the value that a restore would write
 */
public record MmcChange(String section, String name, String from, String to) {
  /** {@return text such as {@code channel 3, SV: 150.0 °C -> 180.0 °C}} */
  @Override
  public String toString() {
    return section + ", " + name + ": " + from + " -> " + to;
  }
}
