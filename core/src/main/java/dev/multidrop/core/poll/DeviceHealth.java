package dev.multidrop.core.poll;

import dev.multidrop.core.BusException;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How one polled device was doing when {@link Poller#health()} was called. Immutable. */
public final class DeviceHealth {
  /** What a device's polls say of it. */
  public enum State {
    /** The last cycle of each of its polls gave a result. */
    GOOD,
    /**
     * The last cycle of one of its polls failed, for whatever reason: no reply, a damaged one, a
     * refusal, a link that is down, or an exception in the poll's own code. A device is also
     * failing while one of its polls is more than a minute overdue, and once the poller or the bus
     * is closed.
     */
    FAILING,
    /** It was silent for two calls in a row, and has not answered since. Its polls are paused. */
    OFFLINE
  }

  private final State state;
  private final Instant since;
  private final @Nullable Exception lastError;

  DeviceHealth(State state, Instant since, @Nullable Exception lastError) {
    this.state = state;
    this.since = since;
    this.lastError = lastError;
  }

  /** {@return the device's state} */
  public State state() {
    return state;
  }

  /** {@return when it entered that state, on the line's clock} */
  public Instant since() {
    return since;
  }

  /**
   * {@return why a poll of it last failed, also if it is good again; empty if none ever did} It is
   * a {@link BusException}, an unchecked exception that the poll's call threw, an {@code
   * ExecutionException} around an {@code Error}, or a {@code TimeoutException} for a poll that is
   * overdue.
   */
  public Optional<Exception> lastError() {
    return Optional.ofNullable(lastError);
  }

  /** {@return the state, its time and the last error, for a log} */
  @Override
  public String toString() {
    return state + " since " + since + (lastError == null ? "" : "; last error: " + lastError);
  }
}
