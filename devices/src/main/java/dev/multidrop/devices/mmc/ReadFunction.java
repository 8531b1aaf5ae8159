package dev.multidrop.devices.mmc;

/** The Modbus function that reads the controller's read-only registers. */
public enum ReadFunction {
  /** Function 03. */
  HOLDING_REGISTERS,
  /** Function 04. */
  INPUT_REGISTERS
}
