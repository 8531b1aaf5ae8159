package dev.multidrop.devices.watchdog;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.internal.Threads;
import dev.multidrop.devices.HostWatchdog;
import java.time.Duration;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends the feeds on a thread of its own, for as long as the application keeps checking in. */
final class Feeder {
  private static final Logger LOG = LoggerFactory.getLogger(WatchdogKeeper.class);

  private final Bus bus;
  private final LineClock clock;
  private final FeedPlan plan;
  private final long timeout;
  private final long checkInLimit;
  private final Reporter reporter;
  private final Thread thread;

  /** Until the first check-in the keeper itself is at work, arming. */
  private volatile long feedUntil = LineClock.NEVER;

  /** When the last round began of which every feed was sent. */
  private volatile long fedAt;

  private volatile long lapseEndedAt;
  private volatile boolean lastRoundFailed;
  private volatile boolean stopped;

  Feeder(Bus bus, FeedPlan plan, Duration timeout, Duration checkInLimit, Reporter reporter) {
    this.reporter = reporter;
    this.bus = bus;
    this.plan = plan;
    this.checkInLimit = checkInLimit.toNanos();
    this.timeout = timeout.toNanos();
    clock = bus.clock();
    fedAt = clock.nanoTime();
    thread = clock.start("multidrop-watchdog", this::run);
  }

  void checkIn() {
    long before = feedUntil;
    long now = clock.nanoTime();
    feedUntil = now + checkInLimit;
    if (Math.min(before, now + checkInLimit) < now + plan.interval().toNanos()) {
      clock.unpark(thread);
    }
  }

  /** Feeds whether or not anyone checks in, until the next check-in. */
  void feedRegardless() {
    feedUntil = LineClock.NEVER;
    clock.unpark(thread);
  }

  boolean isFeeding() {
    return !stopped && bus.isOpen() && clock.nanoTime() <= feedUntil;
  }

  /** Returns whether every feed of the last round was sent, and that is less than a timeout ago. */
  boolean feedsGoOut() {
    return !lastRoundFailed && clock.nanoTime() - fedAt < timeout;
  }

  /**
   * Returns when feeding last resumed after so long a pause that modules may have tripped, or 0.
   */
  long lapseEndedAt() {
    return lapseEndedAt;
  }

  private void run() {
    long due = 0;
    long missed = LineClock.NEVER;
    while (!stopped && bus.isOpen()) {
      try {
        // The time is read first, so that a check-in between the two does not look missed.
        long now = clock.nanoTime();
        long until = feedUntil;
        if (now > until) {
          if (missed != until) {
            missed = until;
            reporter.checkInMissed();
          }
          clock.park(now + checkInLimit);
        } else if (now < due) {
          clock.park(until < due ? until + 1 : due);
        } else {
          due = now + plan.interval().toNanos();
          bus.urgently(this::feedAll);
        }
      } catch (InterruptedException | BusException e) {
        // Stopping interrupts, and the loop then sees that; a listener's interrupt means nothing.
      }
    }
  }

  /** One feed's failure ends nothing: the other feeds, and the next round, may get through. */
  private void feedAll() {
    long start = clock.nanoTime();
    boolean failed = false;
    for (HostWatchdog watchdog : plan.feeders()) {
      try {
        watchdog.feed();
      } catch (BusException e) {
        // The bus has logged and counted it.
        failed = true;
      } catch (RuntimeException | Error e) {
        if (!lastRoundFailed) {
          LOG.warn("Feeding {} threw; feeding goes on", watchdog.id(), e);
        }
        failed = true;
      }
    }
    if (!failed) {
      long now = clock.nanoTime();
      lapseEndedAt = now - fedAt >= timeout ? now : lapseEndedAt;
      fedAt = start;
    }
    lastRoundFailed = failed;
  }

  void stop() {
    stopped = true;
    Threads.stop(List.of(thread));
  }
}
