package dev.multidrop.devices.mmc;

/** Where a linear input's value is held at the channel's limits. */
public enum CutOff {
  /** Nowhere. */
  NONE,
  /** At the low limit. */
  LOW,
  /** At the high limit. */
  HIGH,
  /** At both limits. */
  BOTH
}
