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
  private final long checkInLimit;
  private final Reporter reporter;
  private final Thread thread;

  /** Until the first check-in the keeper itself is at work, arming. */
  private volatile long feedUntil = LineClock.NEVER;

  private volatile boolean lastRoundFailed;
  private volatile boolean stopped;

  Feeder(Bus bus, FeedPlan plan, Duration checkInLimit, Reporter reporter) {
    this.reporter = reporter;
    this.bus = bus;
    this.plan = plan;
    this.checkInLimit = checkInLimit.toNanos();
    clock = bus.clock();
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

  /** Returns whether every feed of the last round was sent. */
  boolean feedsGoOut() {
    return !lastRoundFailed;
  }

  private void run() {
    long due = 0;
    long missed = LineClock.NEVER;
    try {
      while (!stopped && bus.isOpen()) {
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
      }
    } catch (InterruptedException | BusException e) {
      // Only stopping gets here: it interrupts.
    }
  }

  /** One feed's failure ends nothing: the other feeds, and the next round, may get through. */
  private void feedAll() {
    boolean failed = false;
    for (HostWatchdog watchdog : plan.feeders()) {
      try {
        watchdog.feed();
      } catch (BusException e) {
        // The bus has logged and counted it.
        failed = true;
      } catch (RuntimeException e) {
        if (!lastRoundFailed) {
          LOG.warn("Feeding {} threw; feeding goes on", watchdog.id(), e);
        }
        failed = true;
      }
    }
    lastRoundFailed = failed;
  }

  void stop() {
    stopped = true;
    Threads.stop(List.of(thread));
  }
}
