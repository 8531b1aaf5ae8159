package dev.multidrop.devices.ex9000;

/** The mains frequency that an analog module rejects. */
public enum MainsFilter {
  /** 50 Hz. */
  HZ_50,
  /** 60 Hz: the factory setting. */
  HZ_60
}
