package dev.multidrop.core.engine;

import dev.multidrop.core.Echo;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.spi.Exchange;
import dev.multidrop.core.spi.Framing;
import dev.multidrop.core.spi.Repeat;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A bus's settings and the times that follow from them, in nanoseconds. Immutable. */
public record Rules(
    LineSettings line,
    Duration replyTimeout,
    int retries,
    boolean retryWrites,
    Echo echo,
    @Nullable Duration frameGap,
    Duration pauseAfterTimeout,
    @Nullable Duration pauseAfterBroadcast,
    Duration lateReplyWindow) {

  private static final int LONGEST_FRAME = 256;
  private static final long LONGEST_BROADCAST_PAUSE = Duration.ofMillis(100).toNanos();

  /** USB adapters and device servers deliver a frame in pieces, up to about 35 ms apart. */
  private static final long BETWEEN_PIECES = Duration.ofMillis(50).toNanos();

  long wireTime(int characters) {
    return line.wireTime(characters).toNanos();
  }

  /** Returns the silence before a request. */
  public long gap(Framing framing) {
    return (frameGap != null ? frameGap : framing.gap(line)).toNanos();
  }

  /** Returns the time that devices get to act on a broadcast. */
  public Duration broadcastPause(Framing framing) {
    return pauseAfterBroadcast != null ? pauseAfterBroadcast : framing.broadcastPause();
  }

  /** Returns the silence after a request that gets no reply. */
  long pauseAfter(Exchange<?> unanswered) {
    Framing framing = unanswered.framing();

    // A device knows the frame has ended only by the gap, even if another protocol speaks next.
    return Math.max(gap(framing), unanswered.isBroadcast() ? broadcastPause(framing).toNanos() : 0);
  }

  /** Returns the silence after which a frame is taken to have no more pieces. */
  long quiet() {
    return BETWEEN_PIECES + wireTime(4);
  }

  /**
   * Returns the silence after which a reply is believed although it lies in an unfinished frame.
   */
  long longQuiet() {
    return Math.max(quiet(), replyTimeout.toNanos() / 4);
  }

  /** Returns how long, beyond the gap, a request waits for the line to fall silent. */
  long patienceForSilence() {
    return Math.min(replyTimeout.toNanos(), wireTime(LONGEST_FRAME) + BETWEEN_PIECES);
  }

  int triesFor(Exchange<?> exchange) {
    boolean repeatable =
        exchange.repeat() == Repeat.SAFE || (exchange.repeat() == Repeat.ON_REQUEST && retryWrites);
    return repeatable && exchange.replyLength() > 0 ? 1 + retries : 1;
  }

  /** Returns the longest that one try can keep the next from being sent. */
  public Duration longestExchange() {
    long gap = frameGap != null ? frameGap.toNanos() : Math.max(wireTime(4), 2_000_000);
    long answered =
        wireTime(LONGEST_FRAME) + quiet() + replyTimeout.plus(pauseAfterTimeout).toNanos();
    long broadcast =
        pauseAfterBroadcast != null ? pauseAfterBroadcast.toNanos() : LONGEST_BROADCAST_PAUSE;
    return Duration.ofNanos(
        gap + patienceForSilence() + wireTime(LONGEST_FRAME) + Math.max(answered, broadcast));
  }
}
