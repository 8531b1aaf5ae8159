package dev.multidrop.core.engine;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.ExchangeRecord;
import dev.multidrop.core.spi.Verdict;
import org.jspecify.annotations.Nullable;

/** What has been found so far in the search for one try's reply. */
final class Search {
  /** More unexplained bytes than this are a garbled reply rather than stray noise. */
  private static final int STRAY_BYTES = 3;

  final Send<?> send;

  private String suspicion = "";
  private long damagedEnd = -1;
  private Bytes echoOrReply = Bytes.EMPTY;
  private long echoOrReplyEnd;

  Search(Send<?> send) {
    this.send = send;
  }

  boolean isWaiting() {
    return send.answer == null && send.exchange.replyLength() > 0;
  }

  /** Returns the try's verdict on the backlog from an offset, or null if it has no say there. */
  @Nullable Verdict<?> judge(Backlog backlog, int offset) {
    boolean hasSay = isWaiting() && backlog.position() + offset >= send.streamStart;
    return hasSay ? send.exchange.judge(backlog.bytes().skip(offset)) : null;
  }

  /** Notes a frame of the reply's shape that fails its check, and where it ends in the stream. */
  void damaged(String reason, long end) {
    if (end >= damagedEnd) {
      suspicion = "damaged reply, " + reason;
      damagedEnd = end;
    }
  }

  /** Notes a frame that may be the device's but cannot be taken as the reply. */
  void misfit(String reason) {
    suspicion = "the reply does not fit, " + reason;
    damagedEnd = -1;
  }

  boolean hasSuspect() {
    return !suspicion.isEmpty();
  }

  String suspicion() {
    return suspicion;
  }

  long damagedEnd() {
    return damagedEnd;
  }

  /** Notes a copy of the request that also reads as the reply, while the echo is unknown. */
  void echoOrReply(Bytes frame, long end) {
    echoOrReply = frame;
    echoOrReplyEnd = end;
  }

  /** Takes that copy as the reply, now that no other has come, unless that could be wrong. */
  boolean settleForEchoOrReply() {
    if (!echoOrReply.isEmpty()
        && !hasSuspect()
        && !isFollowedByGarbledReply()
        && send.mayBeAnsweredBy(echoOrReply)) {
      send.takeAnswer((Verdict.Answer<?>) send.exchange.judge(echoOrReply));
    }
    return send.answer != null;
  }

  /** A reply repeats the head of its request, and damage seldom spoils both of its bytes. */
  private boolean isFollowedByGarbledReply() {
    long from = echoOrReplyEnd - send.streamStart;
    if (send.receivedCount - from <= STRAY_BYTES) {
      return false;
    }
    Bytes request = send.exchange.request();
    for (long i = from; i < send.received.length(); i++) {
      int low = send.received.get((int) i) & 0x7F;
      if (low == (request.get(0) & 0x7F) || low == (request.get(1) & 0x7F)) {
        return true;
      }
    }
    return send.receivedCount > send.received.length();
  }

  /** Records why the deadline passed without an answer. */
  void fail(boolean cutShort, int unfinishedBytes) {
    if (hasSuspect()) {
      send.fail(ExchangeRecord.Outcome.DAMAGED, suspicion);
    } else if (cutShort) {
      send.fail(
          ExchangeRecord.Outcome.DAMAGED,
          "the reply was cut short. Check the wiring, or raise the reply timeout");
    } else if (!echoOrReply.isEmpty()) {
      send.fail(
          ExchangeRecord.Outcome.NO_REPLY,
          "What came could be the adapter's echo as well as a reply; set Bus.Builder.echo.");
    } else if (send.unexplained + unfinishedBytes > STRAY_BYTES) {
      send.fail(
          ExchangeRecord.Outcome.DAMAGED,
          "only garbled bytes came. Suspect a wrong baud rate or parity, two devices on one"
              + " address, or noise");

    } else if (send.echoSeen) {
      send.fail(
          ExchangeRecord.Outcome.NO_REPLY,
          "The adapter's echo is not a reply. " + send.exchange.silenceHint());
    } else {
      send.fail(ExchangeRecord.Outcome.NO_REPLY, "");
    }
  }
}
