package dev.multidrop.devices.mmc;

/** Whether an alarm skips its first occurrence, and whether it stays on. */
public enum AlarmMode {
  /** NONE: it follows its condition. */
  NORMAL,
  /** STDY: it skips the first occurrence, such as a low alarm while heating up. */
  STANDBY,
  /** LATH: once on, it stays on. */
  LATCH,
  /** STLA: it skips the first occurrence, and once on, it stays on. */
  STANDBY_AND_LATCH
}
