package dev.multidrop.devices.internal.ex9000;

import dev.multidrop.core.BusException;
import dev.multidrop.core.CancelledException;
import dev.multidrop.core.DamagedReplyException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.LinkDownException;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.core.RefusedException;

/** Errors of steps that take several exchanges. */
final class Failures {
  private Failures() {}

  /**
   * Returns the failure of a read that should have settled what a write did, as an error of the
   * same kind whose outcome is unknown.
   */
  static BusException outcomeUnknown(DeviceId id, String what, BusException cause) {
    String message = id + ": " + what + ", so the outcome is unknown. " + cause.getMessage();
    BusException error;
    if (cause instanceof NoReplyException) {
      error = new NoReplyException(message, id, true);
    } else if (cause instanceof DamagedReplyException) {
      error = new DamagedReplyException(message, id, true);
    } else if (cause instanceof LinkDownException) {
      error = new LinkDownException(message, id, true);
    } else if (cause instanceof CancelledException) {
      error = new CancelledException(message, id, true);
    } else if (cause instanceof RefusedException refused) {
      error = new RefusedException(message, id, true, refused.code(), refused.isSilence());
    } else {
      error = new BusException(message, id, true);
    }
    error.initCause(cause);
    return error;
  }
}
