package dev.multidrop.devices.mmc;

/** The two places that the manual gives for the alarm flags. */
public enum AlarmFlagLocation {
  /** 0x110E for alarms 1 to 16, and 0x110F for 17 to 32. */
  AT_110E,
  /** 0x1331 for alarms 1 to 16, and 0x1333 for 17 to 32. */
  AT_1331
}
