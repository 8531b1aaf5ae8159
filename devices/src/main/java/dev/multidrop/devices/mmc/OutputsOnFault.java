package dev.multidrop.devices.mmc;

/** Which control outputs are on while a channel has a fault. */
public enum OutputsOnFault {
  /** Both are off. */
  BOTH_OFF,
  /** Output 1 is on, and output 2 off. */
  FIRST_ON,
  /** Output 1 is off, and output 2 on. */
  SECOND_ON,
  /** Both are on. */
  BOTH_ON
}
