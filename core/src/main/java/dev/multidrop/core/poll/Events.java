package dev.multidrop.core.poll;

import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.internal.Listeners;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Carries events to listeners through a bounded queue. Adding one never waits. */
final class Events extends Worker {
  private record Event(Runnable delivery, boolean isStatus) {}

  private final Deque<Event> queue = new ArrayDeque<>();
  private final StatusListener listener;
  private final int capacity;
  private long dropped;

  Events(LineClock clock, StatusListener listener, int capacity) {
    super(clock, "multidrop-poller-events");
    this.listener = listener;
    this.capacity = capacity;
  }

  <T> void sample(Poll<T> poll, Sample<T> sample) {
    add(poll, () -> poll.listener.onSample(sample));
  }

  void failure(Poll<?> poll, Exception error, Instant time) {
    add(poll, () -> poll.listener.onFailure(error, time));
  }

  void skipped(Poll<?> poll, long cycles) {
    add(poll, () -> listener.onSkipped(poll, cycles));
  }

  void offline(DeviceId device, BusException cause) {
    add(new Event(() -> listener.onOffline(device, cause), true));
  }

  void online(DeviceId device) {
    add(new Event(() -> listener.onOnline(device), true));
  }

  private void add(Poll<?> poll, Runnable delivery) {
    add(
        new Event(
            () -> {
              if (!poll.isCancelled()) {
                delivery.run();
              }
            },
            false));
  }

  private synchronized void add(Event event) {
    queue.addLast(event);
    if (queue.size() > capacity) {
      dropOldest();
    }
    wake();
  }

  private void dropOldest() {
    dropped++;
    for (Iterator<Event> events = queue.iterator(); events.hasNext(); ) {
      if (!events.next().isStatus()) {
        events.remove();
        return;
      }
    }
    queue.removeFirst();
  }

  @Override
  @Nullable Runnable nextJob() {
    Event event = queue.pollFirst();
    if (event == null) {
      return null;
    }
    long lost = dropped;
    dropped = 0;
    return () -> {
      if (lost > 0) {
        Listeners.tell(() -> listener.onEventsDropped(lost));
      }
      Listeners.tell(event.delivery());
    };
  }
}
