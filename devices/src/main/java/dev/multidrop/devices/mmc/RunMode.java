package dev.multidrop.devices.mmc;

/** What a channel does. */
public enum RunMode {
  /** Heating and cooling are off. */
  STANDBY,
  /** On/off or PID control to the set-point. */
  AUTOMATIC,
  /** Auto-tuning at the set-point. */
  AUTO_TUNE,
  /** Auto-tuning at 90 % of the set-point. */
  AUTO_TUNE_BELOW_SET_POINT,
  /** The outputs are those set by hand. */
  MANUAL,
  /** The ramp and soak program runs. */
  PROGRAM,
  /** The program is paused. */
  HOLD,
  /** After power-on, the outputs wait for the time in {@link MmcParameter#SOFT_START}. */
  DELAYED_START,
  /**
   * The channel reports an error, and the controller did not tell its mode: it may be heating. This
   * occurs only in {@link LiveValues}, and cannot be written.
   */
  UNKNOWN
}
