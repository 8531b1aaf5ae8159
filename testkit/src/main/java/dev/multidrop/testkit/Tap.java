package dev.multidrop.testkit;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.LineSettings;
import dev.multidrop.modbus.rtu.RtuCodec;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * One master's connection to the medium: takes its requests, and holds the bytes that come back
 * until they are due. It does no waiting and is not safe from several threads.
 */
final class Tap {
  private record Delivery(long due, long order, Bytes bytes) {}

  private final Medium medium;
  private final LineSettings settings;
  private final Queue<Delivery> deliveries =
      new PriorityQueue<>(
          Comparator.comparingLong(Delivery::due).thenComparingLong(Delivery::order));
  private final SplittableRandom junk = new SplittableRandom(0);
  private long scheduled;
  private long lastByte = Long.MIN_VALUE / 2;
  private @Nullable ActiveFault babbler;
  private long nextBabble;
  private long babbleEnd;

  Tap(Medium medium, LineSettings settings) {
    this.medium = medium;
    this.settings = settings;
  }

  /** Puts a request on the line. Returns false if the cable turns out to be unplugged. */
  boolean send(Bytes request, long now) {
    Transmission exchange = medium.carry(request, settings, now - lastByte);
    if (exchange.unplugged) {
      return false;
    }
    long at = now + wireTime(request);
    lastByte = at;
    if (exchange.echoed) {
      schedule(at, request);
    }
    if (exchange.babble != null) {
      babbler = exchange.babble.fault();
      nextBabble = at;
      babbleEnd =
          exchange.babble.length() == LineClock.NEVER
              ? LineClock.NEVER
              : at + exchange.babble.length();
    }
    at += exchange.delay;
    if (exchange.reply.isEmpty() || isBabbling(at)) {
      return true;
    }
    if (!exchange.foreign.isEmpty()) {
      at += wireTime(exchange.foreign);
      schedule(at, exchange.foreign);
      medium.record(Traffic.Direction.STRAY, exchange.foreign, "", at - now);
      at += RtuCodec.FRAMING.gap(settings).toNanos();
    }
    Bytes all = exchange.before.concat(exchange.reply);
    all = exchange.after.isEmpty() ? all : all.concat(exchange.after);
    if (exchange.faults.isEmpty() && TraceFile.Arrival.joined(exchange.recorded).equals(all)) {
      for (TraceFile.Arrival piece : exchange.recorded) {
        schedule(now + piece.after(), piece.bytes());
        medium.record(Traffic.Direction.REPLY, piece.bytes(), "", piece.after());
      }
      return true;
    }
    for (Bytes rest = all; !rest.isEmpty(); ) {
      Bytes piece = rest.slice(0, Math.min(rest.length(), exchange.pieceLength));
      at += wireTime(piece) + (rest.length() < all.length() ? exchange.piecePause : 0);
      schedule(at, piece);
      rest = rest.skip(piece.length());
    }
    medium.record(Traffic.Direction.REPLY, all, "", at - now);
    return true;
  }

  private long wireTime(Bytes bytes) {
    return settings.wireTime(bytes.length()).toNanos();
  }

  private void schedule(long due, Bytes bytes) {
    deliveries.add(new Delivery(due, scheduled++, bytes));
  }

  private boolean isBabbling(long at) {
    return babbler != null && !babbler.isRemoved() && at < babbleEnd;
  }

  /** Returns when the next bytes are due, or {@code NEVER}. */
  long nextDue() {
    Delivery next = deliveries.peek();
    return Math.min(
        next == null ? LineClock.NEVER : next.due(),
        isBabbling(nextBabble) ? nextBabble : LineClock.NEVER);
  }

  /** Returns the bytes that are due by {@code now}. */
  Bytes take(long now) {
    Bytes due = Bytes.EMPTY;
    while (!deliveries.isEmpty() && deliveries.element().due() <= now) {
      Delivery next = deliveries.remove();
      due = due.concat(next.bytes());
      lastByte = Math.max(lastByte, next.due());
    }
    if (nextBabble <= now && isBabbling(nextBabble)) {
      // Whatever was not read in time is lost, as from a full receive buffer.
      long character = settings.wireTime(1).toNanos();
      byte[] bytes =
          new byte[(int) Math.min(256, 1 + (Math.min(now, babbleEnd) - nextBabble) / character)];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = (byte) junk.nextInt(0x80, 0x100);
      }
      due = due.concat(Bytes.copyOf(bytes));
      lastByte = Math.max(lastByte, Math.min(now, babbleEnd));
      nextBabble = now + character;
    }
    return due;
  }
}
