package dev.multidrop.devices.watchdog;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.internal.Threads;
import dev.multidrop.devices.HostWatchdog;
import java.time.Duration;

/** Sends the feeds on a thread of its own, for as long as the application keeps checking in. */
final class Feeder {
  private final Bus bus;
  private final LineClock clock;
  private final FeedPlan plan;
  private final long checkInLimit;
  private final Thread thread;

  /** Until the first check-in the keeper itself is at work, arming. */
  private volatile long feedUntil = LineClock.NEVER;

  private volatile boolean stopped;

  Feeder(Bus bus, FeedPlan plan, Duration checkInLimit) {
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
    if (before < now + plan.interval().toNanos()) {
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

  private void run() {
    long due = 0;
    try {
      while (!stopped && bus.isOpen()) {
        long now = clock.nanoTime();
        if (now < due) {
          clock.park(due);
        } else if (now > feedUntil) {
          clock.park(now + checkInLimit);
        } else {
          due = now + plan.interval().toNanos();
          bus.urgently(() -> plan.feeders().forEach(Feeder::feed));
        }
      }
    } catch (InterruptedException | BusException e) {
      // Only stopping gets here: it interrupts.
    }
  }

  private static void feed(HostWatchdog watchdog) {
    try {
      watchdog.feed();
    } catch (BusException e) {
      // The bus has logged and counted it. The other feeds, and the next round, may get through.
    }
  }

  void stop() {
    stopped = true;
    thread.interrupt();
    Threads.join(thread);
  }
}
