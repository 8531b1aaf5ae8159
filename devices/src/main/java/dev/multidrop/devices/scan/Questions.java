package dev.multidrop.devices.scan;

import dev.multidrop.core.BusCall;
import dev.multidrop.core.BusException;
import dev.multidrop.core.DamagedReplyException;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.core.RefusedException;
import java.util.Optional;

/** Asks a device that is known to be there what it may not understand. */
final class Questions {
  private Questions() {}

  /** Returns the answer, or empty if the device refuses or twice gives none that fits. */
  static <T> Optional<T> ask(BusCall<T> read) throws BusException {
    for (int tries = 0; tries < 2; tries++) {
      try {
        return Optional.of(read.call());
      } catch (RefusedException e) {
        if (!e.isSilence()) {
          break;
        }
      } catch (NoReplyException | DamagedReplyException e) {
        // Noise must not pass for "no", so ask once more.
      }
    }
    return Optional.empty();
  }
}
