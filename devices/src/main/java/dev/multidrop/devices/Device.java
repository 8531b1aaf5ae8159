package dev.multidrop.devices;

import dev.multidrop.core.Bus;
import dev.multidrop.core.DeviceId;

/**
 * What every facade has. Mock this interface in tests, but do not implement it: it may gain
 * methods.
 */
public interface Device {
  /** {@return the device's name in statistics, errors and poller events} */
  DeviceId id();

  /** {@return the line} Nothing is sent. */
  Bus bus();

  /** {@return the DCON address or Modbus unit that this facade talks to now} Nothing is sent. */
  int address();
}
