package dev.multidrop.devices.internal;

import dev.multidrop.core.BusException;
import dev.multidrop.core.CancelledException;
import dev.multidrop.core.DamagedReplyException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.LinkDownException;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.core.RefusedException;

/**
 * Errors that say more than their cause, and are of its kind, so that the same catch takes them.
 */
public final class Failures {
  private Failures() {}

  /** Returns the failure of a read that should have settled what a write did. */
  public static BusException outcomeUnknown(DeviceId id, String what, BusException cause) {
    String message = id + ": " + what + ", so the outcome is unknown. " + cause.getMessage();
    return reworded(cause, message, id, true);
  }

  /** Returns a failure with a hint at the end of its message. */
  public static BusException withHint(DeviceId id, BusException cause, String hint) {
    return reworded(cause, cause.getMessage() + hint, id, cause.outcomeUnknown());
  }

  /** Returns a failure with another message and outcome. */
  public static BusException reworded(
      BusException cause, String message, DeviceId id, boolean unknown) {
    BusException error;
    if (cause instanceof NoReplyException) {
      error = new NoReplyException(message, id, unknown);
    } else if (cause instanceof DamagedReplyException) {
      error = new DamagedReplyException(message, id, unknown);
    } else if (cause instanceof LinkDownException) {
      error = new LinkDownException(message, id, unknown);
    } else if (cause instanceof CancelledException) {
      error = new CancelledException(message, id, unknown);
    } else if (cause instanceof RefusedException refused) {
      error = new RefusedException(message, id, unknown, refused.code(), refused.isSilence());
    } else {
      error = new BusException(message, id, unknown);
    }
    error.initCause(cause);
    return error;
  }
}
