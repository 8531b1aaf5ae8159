package dev.multidrop.core.spi;

/** Whether the bus may send a request again after a try has failed. */
public enum Repeat {
  /** A read that changes nothing. */
  SAFE,
  /** A write, repeated only on a bus built with {@code retryWrites(true)}. */
  ON_REQUEST,
  /** An address change, a calibration step, an EEPROM save, or a read that clears a flag. */
  NEVER
}
