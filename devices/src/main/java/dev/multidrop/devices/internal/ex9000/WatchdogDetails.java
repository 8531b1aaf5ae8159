package dev.multidrop.devices.internal.ex9000;

import dev.multidrop.core.BusException;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.devices.HostWatchdog;
import java.util.Optional;

/** What the watchdog keeper needs beyond the public calls. Every facade's watchdog has it. */
public interface WatchdogDetails extends HostWatchdog {
  /** Returns the DCON setting, or empty on Modbus. One feed serves all modules of a setting. */
  Optional<Checksum> checksum();

  /**
   * Reads and clears the reset flag. Returns false if there is none, as on Modbus and in some DCON
   * firmware.
   */
  boolean takeResetFlag() throws BusException;

  /** Returns false if the last status could not say whether someone else has armed the watchdog. */
  default boolean tellsIfArmed() {
    return true;
  }
}
