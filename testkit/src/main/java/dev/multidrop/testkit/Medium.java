package dev.multidrop.testkit;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.LineSettings;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;

/** The wire itself: carries a request to the devices, applies the faults, and keeps the record. */
final class Medium {
  private static final int MOST_ENTRIES = 10_000;

  private final LineClock clock;
  private final long start;
  private final List<SimulatedDevice> devices = new ArrayList<>();
  private final List<ActiveFault> faults = new ArrayList<>();
  private final Deque<Traffic.Entry> entries = new ArrayDeque<>();

  Medium(LineClock clock) {
    this.clock = clock;
    start = clock.nanoTime();
  }

  synchronized void add(SimulatedDevice device) {
    devices.add(device);
  }

  synchronized boolean has(SimulatedDevice device) {
    return devices.contains(device);
  }

  synchronized ActiveFault inject(ActiveFault fault) {
    faults.removeIf(ActiveFault::isRemoved);
    faults.add(fault);
    return fault;
  }

  synchronized void clearFaults() {
    faults.forEach(ActiveFault::remove);
    faults.clear();
  }

  /** Returns whether a link can be opened now. */
  synchronized boolean isPluggedIn() {
    Transmission opening = new Transmission(Bytes.EMPTY, 0);
    applyFaults(Fault.Stage.LINK, opening);
    return !opening.unplugged;
  }

  /** Carries a request out, and returns all that is to come of it. */
  synchronized Transmission carry(Bytes request, LineSettings master, long silenceBefore) {
    Transmission exchange = new Transmission(request, silenceBefore);
    for (SimulatedDevice device : devices) {
      if (device.hears(request, master)) {
        exchange.listeners.add(device);
      }
    }
    applyFaults(Fault.Stage.LINK, exchange);
    if (!exchange.unplugged) {
      applyFaults(Fault.Stage.REQUEST, exchange);
      for (SimulatedDevice device : exchange.listeners) {
        Bytes reply = exchange.deaf.contains(device) ? Bytes.EMPTY : device.deliver(request);
        if (!reply.isEmpty()) {
          exchange.reply =
              exchange.reply.isEmpty() ? reply : Garble.collision(exchange.reply, reply);
          exchange.delay = device.turnaround();
          if (device instanceof ReplayedDevice replay) {
            exchange.recorded = replay.lastAnswer();
          }
        }
      }
      applyFaults(Fault.Stage.REPLY, exchange);
    }
    String note =
        exchange.faults.isEmpty()
            ? ""
            : exchange.faults.stream().map(Fault::toString).collect(Collectors.joining(", "));
    record(Traffic.Direction.REQUEST, request, note, 0);
    return exchange;
  }

  private void applyFaults(Fault.Stage stage, Transmission exchange) {
    for (ActiveFault fault : faults) {
      fault.consider(stage, exchange);
    }
  }

  /** Records bytes that are on the line {@code after} nanoseconds from now. */
  synchronized void record(Traffic.Direction direction, Bytes bytes, String note, long after) {
    if (entries.size() == MOST_ENTRIES) {
      entries.removeFirst();
    }
    Duration time = Duration.ofNanos(clock.nanoTime() - start + after);
    entries.addLast(new Traffic.Entry(time, direction, bytes, note));
  }

  synchronized Traffic traffic() {
    return new Traffic(List.copyOf(entries));
  }

  synchronized void clearTraffic() {
    entries.clear();
  }
}
