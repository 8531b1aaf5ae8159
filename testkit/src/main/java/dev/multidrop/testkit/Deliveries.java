package dev.multidrop.testkit;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineClock;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;

/** The bytes that are on their way to one master. Not safe from several threads. */
final class Deliveries {
  private record Delivery(long due, long order, Bytes bytes) {}

  private final Queue<Delivery> queue =
      new PriorityQueue<>(
          Comparator.comparingLong(Delivery::due).thenComparingLong(Delivery::order));
  private long scheduled;
  private long stalledUntil;

  void add(long due, Bytes bytes) {
    queue.add(new Delivery(due, scheduled++, bytes));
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
