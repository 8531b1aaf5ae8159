package dev.multidrop.devices;

import dev.multidrop.core.DeviceId;

/** What every facade has. */
public interface Device {
  /** {@return the device's name in statistics, errors and poller events} */
  DeviceId id();
}
