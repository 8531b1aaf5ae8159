package dev.multidrop.testkit;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineClock;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.PriorityQueue;
import java.util.Queue;

/** The bytes that are on their way to one master. Not safe from several threads. */
final class Deliveries {
  private record Delivery(long due, long order, Bytes bytes) {}

  private final Queue<Delivery> queue =
      new PriorityQueue<>(
          Comparator.comparingLong(Delivery::due).thenComparingLong(Delivery::order));
  private final IdentityHashMap<SimulatedDevice, Long> answeringUntil = new IdentityHashMap<>();
  private long scheduled;
  private long stalledUntil;

  void add(long due, Bytes bytes) {
    queue.add(new Delivery(due, scheduled++, bytes));
  }

  /** Returns when a device's reply can start: like a real one, it answers in order. */
  long inOrder(SimulatedDevice device, long ready) {
    return Math.max(ready, answeringUntil.getOrDefault(device, ready));
  }

  void answering(SimulatedDevice device, long until) {
    answeringUntil.put(device, until);
  }

  /** Holds everything back until a time; the order stays. */
  void stallUntil(long time) {
    stalledUntil = Math.max(stalledUntil, time);
  }

  /** Returns when the next bytes are due, or {@code NEVER}. */
  long nextDue() {
    Delivery next = queue.peek();
    return next == null ? LineClock.NEVER : Math.max(next.due(), stalledUntil);
  }

  /** Returns the next bytes, which must be due. */
  Bytes next() {
    return queue.remove().bytes();
  }
}
