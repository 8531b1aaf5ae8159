package dev.multidrop.core.engine;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.Echo;
import dev.multidrop.core.spi.Verdict;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Knows whether the adapter echoes, and takes the echoes out of the received bytes. */
final class Echoes {
  /** A false "no echo" could report a write to a dead device as done, so unlearning is slow. */
  private static final int REPLIES_TO_UNLEARN = 3;

  private static final int MOST_AWAITED = 32;

  enum Front {
    TAKEN,
    UNFINISHED,
    NO_ECHO
  }

  private final Echo setting;
  private final Backlog backlog;

  /** Sends whose echo may yet come, oldest first. */
  private final List<Send<?>> awaited = new ArrayList<>();

  private Echo known;
  private int repliesWithoutEcho;

  /** While no echo is only assumed, the last send whose reply may have been its echo. */
  private @Nullable Send<?> assumedOn;

  Echoes(Echo setting, Backlog backlog) {
    this.setting = setting;
    this.backlog = backlog;
    known = setting;
  }

  boolean isPresent() {
    return known == Echo.ON;
  }

  boolean awaitsAny() {
    return !awaited.isEmpty();
  }

  /** Awaits the echo of a new send, and gives up on those of sends that are over and done. */
  void expect(Send<?> send, OwedReplies owed) {
    if (!awaited.isEmpty()) {
      awaited.removeIf(
          old ->
              old.exchange.replyLength() > 0
                  && (!owed.contains(old) || (old.isOfSameCall(send) && !isPresent())));
    }
    if (awaited.size() == MOST_AWAITED) {
      awaited.remove(0);
    }
    if (setting != Echo.OFF) {
      awaited.add(send);
    }
  }

  /** Takes an echo off the front of the backlog, if there is one. */
  Front sortFront(@Nullable Search search) {
    Bytes bytes = backlog.bytes();
    for (Send<?> send : awaited) {
      Bytes request = send.exchange.request();
      boolean whole = bytes.startsWith(request);
      if (!backlog.isAfter(send) || !(whole || request.startsWith(bytes))) {
        continue;
      }
      Verdict<?> asReply = send.exchange.replyLength() == 0 ? null : send.exchange.judge(bytes);
      Bytes reply =
          asReply instanceof Verdict.Answer<?> answer
              ? bytes.slice(0, answer.length())
              : Bytes.EMPTY;
      if (!reply.isEmpty()
          && (known == Echo.OFF || (assumedOn != null && send.mayBeAnsweredBy(reply)))) {
        continue;
      }
      if (!whole || (asReply instanceof Verdict.NeedMore && !isPresent())) {
        return Front.UNFINISHED;
      }
      if (reply.isEmpty()) {
        learnEcho();
      } else if (!isPresent() && search != null && search.send == send) {
        search.echoOrReply(reply, backlog.position() + reply.length());
      }
      take(send);
      return Front.TAKEN;
    }
    return Front.NO_ECHO;
  }

  /**
   * Takes a copy of a request for its echo, where it also begins like a reply that has not ended.
   * If it was that reply cut short after all, believing in an echo costs errors but no wrong
   * result.
   */
  boolean takeDoubtfulEcho() {
    for (Send<?> send : awaited) {
      if (backlog.isAfter(send) && backlog.bytes().startsWith(send.exchange.request())) {
        learnEcho();
        take(send);
        return true;
      }
    }
    return false;
  }

  private void take(Send<?> send) {
    send.echoSeen = true;
    awaited.remove(send);
    backlog.advance(send.exchange.request().length());
  }

  /** Returns whether the whole backlog may be the start of a send's echo. */
  boolean mayBeArriving(Send<?> send) {
    return awaited.contains(send) && send.exchange.request().startsWith(backlog.bytes());
  }

  /** Returns whether what reads as a reply at the front is the start of an echo that must come. */
  boolean isCutEcho(Send<?> send, int length) {
    return isPresent()
        && !send.echoSeen
        && send.exchange.request().startsWith(backlog.bytes().slice(0, length));
  }

  /** Learns from an answer of some length at the front of the backlog. */
  void answered(Send<?> send, int length) {
    Bytes request = send.exchange.request();
    boolean mayBeEcho =
        backlog.bytes().startsWith(request) || request.startsWith(backlog.bytes().slice(0, length));
    boolean roomForEcho = backlog.position() - send.streamStart >= request.length() / 2;
    // Echoes come in order, and each before its reply. But a retry's answer may be an earlier
    // try's, so it shows nothing, and the retry's own echo may still come.
    if (send.attempt > 1) {
      awaited.removeIf(earlier -> earlier != send);
      return;
    }
    awaited.clear();
    if (send.echoSeen) {
      learnEcho();
    } else if (mayBeEcho) {
      assumedOn = assumedOn == null ? null : send;
    } else if (!roomForEcho
        && setting == Echo.AUTO
        && (!isPresent() || ++repliesWithoutEcho >= REPLIES_TO_UNLEARN)) {
      known = Echo.OFF;
      assumedOn = null;
    }
  }

  /** Notes that a lone copy of a request was taken as its reply, so that the next need not wait. */
  void assumeNone(Send<?> send) {
    assumedOn = send;
  }

  /** Looks at a frame that answers nobody. A second answer shows that the first was an echo. */
  void sawStrayFrame() {
    if (assumedOn != null && assumedOn.exchange.judge(backlog.bytes()) instanceof Verdict.Answer) {
      learnEcho();
    }
  }

  private void learnEcho() {
    repliesWithoutEcho = 0;
    assumedOn = null;
    if (setting == Echo.AUTO) {
      known = Echo.ON;
    }
  }

  /** Another adapter may have been plugged in. */
  void adapterMayHaveChanged() {
    assumedOn = null;
    if (known == Echo.OFF) {
      known = setting;
    }
  }
}
