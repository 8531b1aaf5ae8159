package dev.multidrop.devices.internal;

import dev.multidrop.core.Bus;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.DeviceStatistics;

/** The events after which a device may have restarted, been replaced, or been set up anew. */
public final class RestartSigns {
  private RestartSigns() {}

  /**
   * Counts them, those that a retry hid included. The count only ever grows, so settings are in
   * doubt once it differs from what it was before they were read.
   */
  public static long count(Bus bus, DeviceId device) {
    DeviceStatistics counters = bus.statistics(device);
    return counters.timeouts() + counters.damagedReplies() + bus.linkLosses();
  }
}
