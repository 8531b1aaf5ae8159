package dev.multidrop.core.poll;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.LineClock;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;

/** Executors that keep a line's time, so that a program built on them runs in simulated time. */
public final class LineExecutors {
  private LineExecutors() {}

  /**
   * {@return an executor like {@link Executors#newSingleThreadScheduledExecutor()}, on a line's
   * clock} Delays and periods count on that clock, and so do the waits in {@code Future.get} and
   * {@code awaitTermination}: on a simulated line they let time pass.
   *
   * <p>Its one thread is a daemon, starts with the first task, and ends when the executor is shut
   * down. As in the JDK, a periodic task that throws is not run again; here that is also logged.
   *
   * @param clock such as {@code bus.clock()}
   */
  public static ScheduledExecutorService newScheduledExecutor(LineClock clock) {
    return new ClockExecutor(requireNonNull(clock, "clock"));
  }
}
