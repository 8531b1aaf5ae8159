package dev.multidrop.core.poll;

import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.OutputIgnoredException;
import dev.multidrop.core.RefusedException;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One run of a poll's call, and what it showed of the devices. Only its own thread touches it. */
final class Cycle<T> {
  private static final Logger LOG = LoggerFactory.getLogger(Poller.class);

  final Poll<T> poll;

  /** The devices that replied while it ran. */
  final Set<DeviceId> heard = new HashSet<>();

  @Nullable Sample<T> sample;
  @Nullable Exception error;

  Cycle(Poll<T> poll) {
    this.poll = poll;
  }

  void run() {
    try {
      sample = poll.take();
    } catch (BusException | RuntimeException e) {
      error = e;
    } catch (Error e) {
      // One poll's failed assertion or stack overflow must not end the others unnoticed.
      error = new ExecutionException(e);
    }
  }

  /** Logs an exception that is not the bus's. A run of one kind gets one warning. */
  void logIfUnchecked() {
    Exception thrown = error;
    if (thrown != null && !(thrown instanceof BusException)) {
      if (poll.failure().filter(last -> last.getClass() == thrown.getClass()).isPresent()) {
        LOG.debug("The poll \"{}\" threw again", poll.name(), thrown);
      } else {
        LOG.warn("The poll \"{}\" threw; it goes on", poll.name(), thrown);
      }
    }
  }

  /** Returns the error if it says that a device was not heard. */
  @Nullable BusException silence() {
    BusException failure = busError();
    return failure != null && failure.isSilence() && failure.device().isPresent() ? failure : null;
  }

  /** Returns whether the way it ended shows that the device addressed last is there. */
  boolean endedWithAnAnswer() {
    BusException failure = busError();
    return error == null
        || failure instanceof OutputIgnoredException
        || (failure instanceof RefusedException && !failure.isSilence());
  }

  /** Code that cannot throw a checked exception, such as a stream's, wraps the bus's error. */
  private @Nullable BusException busError() {
    Throwable thrown = error instanceof RuntimeException ? error.getCause() : error;
    return thrown instanceof BusException failure ? failure : null;
  }
}
