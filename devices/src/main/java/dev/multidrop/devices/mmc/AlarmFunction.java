package dev.multidrop.devices.mmc;

/** When an alarm is on. */
public enum AlarmFunction {
  /** OFF: never. */
  OFF,
  /** ON: always. */
  FORCED_ON,
  /** HI: when the process value is above the alarm's set-point. */
  HIGH,
  /** LO: when the process value is below the alarm's set-point. */
  LOW,
  /** DIH: when it deviates upward from the channel's set-point, as the alarm's set-point says. */
  DEVIATION_HIGH,
  /** DIL: when it deviates downward from the channel's set-point, as the alarm's set-point says. */
  DEVIATION_LOW,
  /** BDH: when it is outside a band around the channel's set-point. */
  OUTSIDE_BAND,
  /** BDL: when it is inside a band around the channel's set-point. */
  INSIDE_BAND
}
