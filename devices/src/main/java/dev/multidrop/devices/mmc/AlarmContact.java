package dev.multidrop.devices.mmc;

/** How an alarm's output follows its function. */
public enum AlarmContact {
  /** Contact A, codes 0 to 7: the output is on during an alarm. */
  NORMALLY_OPEN,
  /** Contact B, codes 8 to 15: the output is off during an alarm. */
  NORMALLY_CLOSED
}
