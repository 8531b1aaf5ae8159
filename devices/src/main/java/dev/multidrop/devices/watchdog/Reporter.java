package dev.multidrop.devices.watchdog;

import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.internal.Listeners;
import dev.multidrop.core.internal.Threads;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** Tells a keeper's listener, on a thread of its own. No trip or reset is dropped if it is slow. */
final class Reporter {
  private final Queue<Runnable> queue = new ConcurrentLinkedQueue<>();

  /** Checks can fail every second for ever, so only one such report per module may wait. */
  private final Set<DeviceId> failureWaiting = ConcurrentHashMap.newKeySet();

  private final LineClock clock;
  private final WatchdogListener listener;
  private @Nullable Thread thread;
  private volatile boolean stopped;

  Reporter(LineClock clock, WatchdogListener listener) {
    this.clock = clock;
    this.listener = listener;
  }

  void trip(DeviceId module) {
    add(() -> listener.onTrip(module));
  }

  void reset(DeviceId module) {
    add(() -> listener.onReset(module));
  }

  void checkInMissed() {
    add(listener::onCheckInMissed);
  }

  void checkFailed(DeviceId module, BusException error) {
    if (failureWaiting.add(module)) {
      add(
          () -> {
            failureWaiting.remove(module);
            listener.onCheckFailed(module, error);
          });
    }
  }

  private synchronized void add(Runnable report) {
    queue.add(report);
    if (thread != null) {
      clock.unpark(thread);
    } else if (!stopped) {
      thread = clock.start("multidrop-watchdog-events", this::run);
    }
  }

  private void run() {
    while (!stopped) {
      Runnable report = queue.poll();
      try {
        if (report == null) {
          clock.park(LineClock.NEVER);
        } else {
          Listeners.tell(report);
          // A listener's own interrupt must not cancel the bus calls of the next. Stopping sets
          // its flag before it interrupts.
          Thread.interrupted();
        }
      } catch (InterruptedException e) {
        // Stopping interrupts, and the loop then sees that.
      }
    }
  }

  void stop() {
    List<Thread> running;
    synchronized (this) {
      stopped = true;
      running = thread == null ? List.of() : List.of(thread);
    }
    Threads.stop(running);
  }
}
