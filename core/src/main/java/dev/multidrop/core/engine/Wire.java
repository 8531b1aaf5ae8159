package dev.multidrop.core.engine;

import dev.multidrop.core.Bus;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.ExchangeRecord;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.Transport;
import dev.multidrop.core.spi.Exchange;
import dev.multidrop.core.spi.Link;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs one try on the link: waits for silence, sends, and listens until there is an outcome. */
final class Wire {
  private static final Logger LOG = LoggerFactory.getLogger(Bus.class);

  private final Transport transport;
  private final LineClock clock;
  private final Rules rules;
  private final LinkKeeper links;
  private final OwedReplies owed;

  private final Receiver receiver;

  /** When the last byte, sent or received, was on the line. */
  private long lastByte;

  private long pausedUntil;
  private long knownLosses;
  private @Nullable Send<?> abandoned;

  Wire(Transport transport, Rules rules, LinkKeeper links, OwedReplies owed, Counters counters) {
    this.transport = transport;
    this.rules = rules;
    this.links = links;
    this.owed = owed;
    clock = transport.clock();

    receiver = new Receiver(owed, rules.echo(), counters);
    lastByte = clock.nanoTime();
  }

  /** Takes in what has arrived, without waiting and without opening a link. */
  void listen() throws InterruptedException {
    Link link = links.current();
    try {
      if (link != null) {
        receive(link, 0);
      }
    } catch (IOException e) {
      links.lost(e);
    }
  }

  /** Runs the try and leaves its outcome in {@code send}. */
  void run(Send<?> send) throws InterruptedException {
    try {
      Link link = quietLink(send);
      if (link == null) {
        send.fail(
            ExchangeRecord.Outcome.DAMAGED,
            "the line never falls silent, and last carried "
                + send.received.slice(0, Math.min(16, send.received.length())).toHex()
                + ". Look for a babbling device, a second master, or missing bias resistors");
      } else {
        exchange(link, send);
      }
    } catch (IOException e) {
      links.lost(e);
      send.fail(ExchangeRecord.Outcome.LINK_DOWN, Errors.reason(e));
      send.cause = e;
    }
  }

  /** Returns a link on which the gap has been kept, or null if the line does not fall silent. */
  private @Nullable Link quietLink(Send<?> send) throws IOException, InterruptedException {
    Link old = links.current();
    if (old != null) {
      try {
        return awaitSilence(old, send) ? old : null;
      } catch (IOException e) {
        // Lost while idle. Nothing has been sent, so even a write can go on a new link.
        links.lost(e);
      }
    }
    Link link = links.link();
    if (knownLosses != links.losses()) {
      knownLosses = links.losses();
      receiver.linkReplaced(!transport.isRemote());
    }
    return awaitSilence(link, send) ? link : null;
  }

  private boolean awaitSilence(Link link, Send<?> send) throws IOException, InterruptedException {
    long gap = rules.gap(send.exchange.framing());
    long giveUpAt = Math.max(clock.nanoTime(), silentAt(gap)) + gap + rules.patienceForSilence();
    while (true) {
      Bytes bytes = receive(link, silentAt(gap));
      if (bytes.isEmpty()) {
        return true;
      }
      if (clock.nanoTime() > giveUpAt) {
        send.received = bytes;
        return false;
      }
    }
  }

  private long silentAt(long gap) {
    long needed = receiver.isInMidFrame() ? Math.max(gap, rules.wireTime(2)) : gap;
    long at = Math.max(pausedUntil, lastByte + needed);
    if (transport.isRemote()) {
      // A device server's greeting must be over before a reply is looked for.
      at = Math.max(at, links.lastOpening() + rules.quiet());
    }
    if (abandoned != null && owed.contains(abandoned)) {
      // The reply to an interrupted try is probably on its way; do not talk over it.
      long usualEnd = abandoned.deadline - rules.replyTimeout().toNanos() + 2 * rules.quiet();
      return Math.max(at, Math.min(abandoned.deadline, usualEnd));
    }
    abandoned = null;
    return at;
  }

  private void exchange(Link link, Send<?> send) throws IOException, InterruptedException {
    Exchange<?> exchange = send.exchange;
    Bytes request = exchange.request();
    long now = clock.nanoTime();
    owed.expire(now);
    Search search = receiver.begin(send, now - lastByte >= rules.longQuiet());
    send.sent = true;
    send.startedAt = now;
    send.deadline = now + rules.replyTimeout().toNanos();
    boolean owes = exchange.replyLength() > 0;
    try {
      link.write(request);
      lastByte = clock.nanoTime() + rules.wireTime(request.length());
      LOG.trace("{} > {}", transport, request);
      if (owes) {
        send.deadline =
            lastByte + rules.wireTime(exchange.replyLength()) + rules.replyTimeout().toNanos();
        abandoned = send;
        owes = !awaitReply(link, search);
        abandoned = null;
        links.tried(send);
      } else {
        awaitDeparture(link, send);
      }
    } finally {
      send.endedAt = send.answer != null ? link.lastArrival() : clock.nanoTime();
      if (owes) {
        owed.add(send, send.deadline + rules.lateReplyWindow().toNanos());
      }
      receiver.end();
    }
  }

  private void awaitDeparture(Link link, Send<?> send) throws IOException, InterruptedException {
    long departure = lastByte;
    pausedUntil = departure + rules.pauseAfter(send.exchange);
    while (clock.nanoTime() < departure) {
      receive(link, departure);
    }
    send.outcome = ExchangeRecord.Outcome.SENT;
  }

  /** Returns whether this try's own reply is accounted for, so that none is owed. */
  private boolean awaitReply(Link link, Search search) throws IOException, InterruptedException {
    Send<?> send = search.send;
    boolean timeIsUp = false;
    while (send.answer == null && !timeIsUp) {
      long verdictAt = receiver.verdictDue(search, link.lastArrival(), rules);
      // Read the clock first: bytes that came while this thread was stalled still count.
      long now = clock.nanoTime();
      boolean silent = receive(link, Math.min(send.deadline, verdictAt)).isEmpty();
      timeIsUp = now >= send.deadline || (silent && send.deadline < verdictAt);
      if (silent && !timeIsUp && !receiver.giveUpOnUnfinishedFrame(search) && search.hasSuspect()) {
        send.fail(ExchangeRecord.Outcome.DAMAGED, search.suspicion());
        return receiver.endsWithDamagedReply(search);
      }
    }
    if (send.answer == null && receiver.hasHiddenReply(search)) {
      // The reply came in time. With a short timeout, the silence that vouches for it has not.
      long vouchedAt = link.lastArrival() + rules.quiet();
      while (send.answer == null && clock.nanoTime() < vouchedAt) {
        receive(link, vouchedAt);
      }
    }
    if (send.answer == null) {
      receiver.concludeAtDeadline(search, clock.nanoTime() - link.lastArrival() >= rules.quiet());
    }
    if (send.answer == null) {
      pausedUntil = clock.nanoTime() + rules.pauseAfterTimeout().toNanos();
      return false;
    }
    // An answer proves that the request has left, even if the link is faster than its settings say.
    lastByte = link.lastArrival();
    // If an earlier try is unanswered, either could be the one that was just answered.
    return !owed.settleOldestOf(send);
  }

  private Bytes receive(Link link, long deadline) throws IOException, InterruptedException {
    // A link that always has bytes never waits, and so would never notice.
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    Bytes bytes = link.read(deadline);
    if (!bytes.isEmpty()) {
      lastByte = Math.max(lastByte, link.lastArrival());
      LOG.trace("{} < {}", transport, bytes);
      receiver.accept(bytes);
    }
    return bytes;
  }
}
