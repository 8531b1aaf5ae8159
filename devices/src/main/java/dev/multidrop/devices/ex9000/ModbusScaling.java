package dev.multidrop.devices.ex9000;

/**
 * How an analog or RTD module fills its Modbus registers. The manuals do not say, and the module
 * cannot be asked. To find out, apply one known input well away from zero and read the register: 5
 * V on the ±10 V range gives 16384 as counts, and 5000 with fixed decimals.
 */
public enum ModbusScaling {
  /** Signed counts, 32768 to positive full scale, as in {@link DataFormat#HEX}. */
  FULL_SCALE_COUNTS,
  /**
   * A signed count of a decimal step: 1 mV on ±10 V and ±5 V, 0.1 mV on ±1 V and ±500 mV, 0.01 mV
   * on ±150 mV, 0.001 mA on ±20 mA, and 0.1 °C for temperatures. 0x7FFF and 0x8000 mean over and
   * under range.
   */
  FIXED_DECIMALS
}
