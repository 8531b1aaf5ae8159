package dev.multidrop.core.engine;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.ExchangeRecord;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.spi.Exchange;
import dev.multidrop.core.spi.Repeat;
import dev.multidrop.core.spi.Verdict;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One try of a call: what happened to it, filled in as it runs. */
final class Send<T> {
  private static final int MOST_BYTES_KEPT = 1024;

  final Exchange<T> exchange;
  final int attempt;

  /** The first try of the call; it stands for the call. */
  final Send<T> first;

  /** Whether an earlier try of this call was sent. */
  final boolean sentBefore;

  boolean sent;
  long startedAt;
  long endedAt;
  long deadline;

  /** Where in the stream of received bytes this try's reply can start at the earliest. */
  long streamStart;

  Bytes received = Bytes.EMPTY;
  long receivedCount;

  /** Received bytes that were neither echo nor someone else's frame. */
  long unexplained;

  boolean echoSeen;
  Verdict.@Nullable Answer<T> answer;
  ExchangeRecord.Outcome outcome = ExchangeRecord.Outcome.CANCELLED;
  String problem = "";
  @Nullable IOException cause;

  Send(Exchange<T> exchange) {
    this.exchange = exchange;
    attempt = 1;
    first = this;
    sentBefore = false;
  }

  private Send(Send<T> previous) {
    exchange = previous.exchange;
    attempt = previous.attempt + 1;
    first = previous.first;
    sentBefore = previous.sentBefore || previous.sent;
  }

  Send<T> retry() {
    return new Send<>(this);
  }

  boolean isOfSameCall(Send<?> other) {
    return first == other.first;
  }

  void receive(Bytes bytes) {
    receivedCount += bytes.length();
    int room = MOST_BYTES_KEPT - received.length();
    if (room > 0) {
      received = received.concat(bytes.slice(0, Math.min(room, bytes.length())));
    }
  }

  @SuppressWarnings("unchecked") // It comes from this send's own exchange.
  void takeAnswer(Verdict.Answer<?> verdict) {
    answer = (Verdict.Answer<T>) verdict;
    boolean yes = answer instanceof Verdict.Reply;
    outcome = yes ? ExchangeRecord.Outcome.REPLIED : ExchangeRecord.Outcome.REFUSED;
  }

  /**
   * Returns whether a frame that begins with the request may be believed while the echo is in
   * doubt. Zeros after a sound frame keep its CRC sound, so an echo and a turnaround glitch can
   * spell a longer reply. A value is believed only if it has more than that.
   */
  boolean mayBeAnsweredBy(Bytes frame) {
    int length = exchange.request().length();
    for (int i = length; i < frame.length(); i++) {
      if (frame.get(i) != 0) {
        return true;
      }
    }
    return exchange.repeat() != Repeat.SAFE && frame.length() == length;
  }

  void fail(ExchangeRecord.Outcome outcome, String problem) {
    this.outcome = outcome;
    this.problem = problem;
  }

  boolean succeeded() {
    return outcome == ExchangeRecord.Outcome.REPLIED || outcome == ExchangeRecord.Outcome.SENT;
  }

  boolean isWorthRetrying() {
    return switch (outcome) {
      case NO_REPLY, DAMAGED -> true;
      case LINK_DOWN -> sent;
      default -> false;
    };
  }

  @Nullable T value() {
    return answer instanceof Verdict.Reply<T> reply ? reply.value() : null;
  }

  long duration() {
    return sent ? Math.max(0, endedAt - startedAt) : 0;
  }

  private record Tried(
      DeviceId device,
      String request,
      int attempt,
      Bytes sent,
      Bytes received,
      Instant time,
      Duration duration,
      ExchangeRecord.Outcome outcome)
      implements ExchangeRecord {}

  ExchangeRecord toRecord(LineClock clock) {
    return new Tried(
        exchange.device(),
        exchange.description(),
        attempt,
        sent ? exchange.request() : Bytes.EMPTY,
        received,
        clock.instant().minusNanos(sent ? clock.nanoTime() - startedAt : 0),
        Duration.ofNanos(duration()),
        outcome);
  }
}
