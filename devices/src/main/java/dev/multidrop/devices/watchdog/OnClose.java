package dev.multidrop.devices.watchdog;

/** What becomes of the watchdogs when their keeper is closed. */
public enum OnClose {
  /** Switch them off. The outputs stay as they are, with nothing to guard them. */
  DISARM,
  /**
   * Leave them armed and unfed. They trip within their timeout and the outputs go to their safe
   * values; the trips must be cleared before outputs can be set again.
   */
  FALL_SAFE
}
