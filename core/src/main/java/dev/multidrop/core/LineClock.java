package dev.multidrop.core;

import java.time.Duration;
import java.time.Instant;

/**
 * The time of a line. Everything that waits on a line waits through its clock, so a simulated clock
 * can tell when all threads are waiting and jump to the next deadline.
 *
 * <p>For a control loop to keep simulated time in tests, start its thread with {@link #start}, wait
 * with {@link #sleep}, and stop it with an interrupt. A thread that is started in another way is
 * not waited for, and {@code Thread.sleep} is real time. The methods from {@link #park} on are for
 * transports and schedulers.
 */
public interface LineClock {
  /** The deadline that never comes. */
  long NEVER = Long.MAX_VALUE;

  /** {@return real time} */
  static LineClock system() {
    return SystemClock.INSTANCE;
  }

  /** {@return nanoseconds from some start; never negative and never going back} */
  long nanoTime();

  /** {@return the time of day, for time stamps} */
  Instant instant();

  /**
   * Waits for a length of time.
   *
   * @param time how long
   * @throws InterruptedException if the thread is interrupted
   */
  default void sleep(Duration time) throws InterruptedException {
    long deadline = Math.addExact(nanoTime(), time.toNanos());
    do {
      park(deadline);
    } while (nanoTime() < deadline);
  }

  /**
   * Starts a daemon thread that keeps this clock's time.
   *
   * @param name the thread's name
   * @param work what it runs
   * @return the thread
   */
  Thread start(String name, Runnable work);

  /**
   * Waits until a deadline or an {@link #unpark}. May return early for no reason.
   *
   * @param deadline a {@link #nanoTime()}, or {@link #NEVER}
   * @throws InterruptedException if the thread is interrupted
   */
  void park(long deadline) throws InterruptedException;

  /**
   * Ends a thread's present or next {@link #park}.
   *
   * @param thread one that this clock started, or that is between {@link #enter} and {@link #leave}
   */
  void unpark(Thread thread);

  /** Says that simulated time must stand still while this thread runs, until {@link #leave}. */
  default void enter() {}

  /** Ends the matching {@link #enter}. */
  default void leave() {}

  /**
   * Says that someone may be waiting for background work by other means than this clock, so that
   * simulated time must keep moving.
   *
   * @return what to run, once, when that work is done
   */
  default Runnable keepMoving() {
    return () -> {};
  }
}
