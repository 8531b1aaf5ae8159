package dev.multidrop.bus;

import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.poll.Poll;
import dev.multidrop.core.poll.StatusListener;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

/** Keeps what a poller reports. */
final class StatusLog implements StatusListener {
  final List<String> events = new CopyOnWriteArrayList<>();
  final AtomicLong skipped = new AtomicLong();
  final AtomicLong dropped = new AtomicLong();

  @Override
  public void onOffline(DeviceId id, BusException cause) {
    events.add(id + " offline");
  }

  @Override
  public void onOnline(DeviceId id) {
    events.add(id + " online");
  }

  @Override
  public void onSkipped(Poll<?> poll, long cycles) {
    skipped.addAndGet(cycles);
  }

  @Override
  public void onEventsDropped(long count) {
    dropped.addAndGet(count);
  }
}
