package dev.multidrop.devices.mmc;

/** The step in which a channel counts ramps, segment times and alarm delays. */
public enum TimeBase {
  /** Seconds. */
  SECONDS,
  /** Minutes. */
  MINUTES
}
