package dev.multidrop.devices.mmc;

/** The direction of control. */
public enum ControlAction {
  /** Direct action: the output rises with the process value. */
  COOLING,
  /** Reverse action: the output falls as the process value rises. */
  HEATING
}
