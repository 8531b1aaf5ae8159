package dev.multidrop.devices.watchdog;

import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceId;

/**
 * Is told what a keeper finds. It runs on a thread that does no feeding, one event at a time, and
 * may make bus calls. What it throws is logged and dropped.
 */
public interface WatchdogListener {
  /**
   * A watchdog has tripped, or had before the keeper started. Its outputs are at their safe values
   * until {@link WatchdogKeeper#clearAndRearm()}. Each trip is reported once.
   *
   * @param module the module
   */
  default void onTrip(DeviceId module) {}

  /**
   * A module has restarted, so its outputs are at their power-on values; or its watchdog was found
   * switched off, and has been armed again. Modbus has no reset flag, so there only the second is
   * noticed.
   *
   * @param module the module
   */
  default void onReset(DeviceId module) {}

  /**
   * A module could not be checked. It is still fed, and is {@link WatchdogKeeper#unreachable()}
   * until a check succeeds. A module that stays silent is reported twice, and then not again. If
   * the error's outcome is unknown, a reset may have gone unnoticed.
   *
   * @param module the module
   * @param error why
   */
  default void onCheckFailed(DeviceId module, BusException error) {}
}
