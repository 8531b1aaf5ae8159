package dev.multidrop.core.engine;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.spi.Framing;
import dev.multidrop.core.spi.LineClock;
import dev.multidrop.core.spi.Verdict;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the stream of received bytes into echoes, late replies, other devices' frames, noise, and
 * the reply that is being waited for.
 *
 * <p>It works strictly from the front, and stops at a frame that is still unfinished. That is what
 * keeps data inside one frame from passing for another. Only when such a frame has a reply inside
 * it and silence after it, is it given up as noise. What is left unsorted is shorter than the
 * longest frame, so memory is bounded.
 */
final class Receiver {
  private static final int MOST_AWAITED_ECHOES = 32;
  private static final int TRAILING_NOISE = 2;

  private final OwedReplies owed;
  private final EchoMemory echo;
  private final Counters counters;
  private final List<Framing> framings = new ArrayList<>();

  /** Sends whose echo may yet come, oldest first. */
  private final List<Send<?>> unechoed = new ArrayList<>();

  private Bytes unsorted = Bytes.EMPTY;

  /** The place of the first unsorted byte in the stream. */
  private long position;

  /** The data of the damaged frames being passed through, within which no frame is believed. */
  private long taintedFrom;

  private long taintedTo;
  private @Nullable Search search;
  private Counters.Device addressed = new Counters.Device();

  Receiver(OwedReplies owed, EchoMemory echo, Counters counters) {
    this.owed = owed;
    this.echo = echo;
    this.counters = counters;
  }

  /** Starts on a try that is about to be sent. */
  void begin(Send<?> send, boolean lineIsStill) {
    Framing framing = send.exchange.framing();
    if (!framings.contains(framing)) {
      framings.add(framing);
    }
    // A late reply may be arriving right now, and its start is needed to know its end.
    if (lineIsStill
        || (owed.all().isEmpty()
            && unechoed.isEmpty()
            && unsorted.length() < framing.headerLength())) {
      dropUnfinished();
    }
    send.streamStart = streamEnd();
    addressed = counters.of(send.exchange.device());
    search = new Search(send);
    if (!unechoed.isEmpty()) {
      unechoed.removeIf(old -> old.exchange.replyLength() > 0 && !owed.contains(old));
    }
    if (unechoed.size() == MOST_AWAITED_ECHOES) {
      unechoed.remove(0);
    }
    if (!echo.isRuledOut()) {
      unechoed.add(send);
    }
  }

  Search search() {
    return requireNonNull(search);
  }

  /** Ends the try. What came after its reply is sorted as belonging to nobody. */
  void end() {
    search = null;
    sort();
  }

  void accept(Bytes bytes) {
    if (search != null) {
      search.send.receive(bytes);
    }
    unsorted = unsorted.concat(bytes);
    sort();
  }

  boolean isInMidFrame() {
    return !unsorted.isEmpty();
  }

  void dropUnfinished() {
    skipNoise(unsorted.length());
  }

  /** Returns when silence will have decided the search, or {@code NEVER} if it cannot. */
  long verdictDue(long lastArrival, Rules rules) {
    Span hidden = hiddenReply();
    if (hidden != null && hidden.end() == unsorted.length()) {
      return lastArrival + rules.longQuiet();
    }
    return hidden == null && search().hasSuspect() ? lastArrival + rules.quiet() : LineClock.NEVER;
  }

  /** Takes the unfinished frame for noise if there is a reply inside it, and says if there was. */
  boolean giveUpOnUnfinishedFrame() {
    Span hidden = hiddenReply();
    if (hidden == null) {
      return false;
    }
    if (hidden.start() == 0) {
      takeAnswer(hidden.end());
    } else {
      if (!takeWholeEcho()) {
        skipNoise(hidden.isRivalled() ? hidden.start() : 1);
      }
      sort();
    }
    return true;
  }

  /** Returns whether the last thing on the line was a damaged frame that can only be the reply. */
  boolean endsWithDamagedReply() {
    Search now = search();
    return now.damagedEnd() >= 0
        && streamEnd() - now.damagedEnd() <= TRAILING_NOISE
        && (now.send.echoSeen || !echo.isPresent());
  }

  /** Makes the last decisions, and leaves the answer or the reason for failure in the try. */
  void concludeAtDeadline(boolean lineIsQuiet) {
    Search now = search();
    boolean more = lineIsQuiet;
    while (more && now.isWaiting()) {
      more = giveUpOnUnfinishedFrame();
    }
    if (now.isWaiting() && takeWholeEcho()) {
      sort();
    }
    if (!now.isWaiting()) {
      return;
    }
    boolean cutShort = unsorted.length() > 1 && judgeOwn(0) instanceof Verdict.NeedMore;
    if (!cutShort && now.settleForEchoOrReply(streamEnd())) {
      echo.sawReplyWithoutEcho();
    } else {
      now.fail(cutShort, unsorted.length());
    }
  }

  private void sort() {
    while (!unsorted.isEmpty() && (search == null || search.send.answer == null)) {
      if (!sortFront()) {
        // A reply that starts within the supposed header is no data of that frame: junk made it.
        Span hidden = hiddenReply();
        if (hidden == null
            || hidden.start() == 0
            || hidden.start() >= search().send.exchange.framing().headerLength()) {
          return;
        }
        skipNoise(1);
      }
    }
  }

  /** Sorts whatever the unsorted bytes begin with. Returns false if that takes more bytes. */
  private boolean sortFront() {
    for (Send<?> send : unechoed) {
      if (position < send.streamStart) {
        continue;
      }
      Bytes request = send.exchange.request();
      if (unsorted.startsWith(request)) {
        Verdict<?> asReply =
            echo.isPresent() || send.exchange.replyLength() == 0
                ? null
                : send.exchange.judge(unsorted);
        if (asReply instanceof Verdict.NeedMore) {
          return false;
        }
        if (!(asReply instanceof Verdict.Answer<?> answer)) {
          echo.sawEcho();
          takeEcho(send);
          return true;
        }
        if (!echo.isAbsent()) {
          if (search != null && search.send == send) {
            search.echoOrReply(unsorted.slice(0, answer.length()), position + answer.length());
          }
          takeEcho(send);
          return true;
        }
      } else if (request.startsWith(unsorted) && !(echo.isAbsent() && isAnswer(send))) {
        return false;
      }
    }
    return sortFrame();
  }

  private boolean sortFrame() {
    Verdict<?> own = judgeOwn(0);
    boolean unfinished = own instanceof Verdict.NeedMore;
    Send<?> late = null;
    int lateLength = 0;
    boolean contested = own instanceof Verdict.Answer;
    for (OwedReplies.Debt debt : owed.all()) {
      Send<?> send = debt.send();
      if (position < send.streamStart || (own != null && send.isOfSameCall(search().send))) {
        continue;
      }
      Verdict<?> verdict = send.exchange.judge(unsorted);
      unfinished |= verdict instanceof Verdict.NeedMore;
      if (verdict instanceof Verdict.Answer<?> answer && isBelievable(send, answer)) {
        contested |= late != null && !late.isOfSameCall(send);
        late = send;
        lateLength = answer.length();
      }
    }
    if (late != null) {
      takeLateReply(late, lateLength, contested);
    } else if (own instanceof Verdict.Answer<?> answer && isBelievable(search().send, answer)) {
      takeAnswer(answer.length());
    } else if (unfinished) {
      return false;
    } else if (own instanceof Verdict.Misfit<?> misfit && !isTainted(misfit.length())) {
      search().misfit(misfit.reason());
      advance(misfit.length());
    } else if (own instanceof Verdict.Damaged<?> damaged) {
      // Go on byte by byte: this may be junk that runs into the real reply.
      search().damaged(damaged.reason(), position + damaged.length());
      taint(search().send.exchange.framing(), damaged.length());
      skipNoise(1);
    } else {
      return sortStranger();
    }
    return true;
  }

  private boolean sortStranger() {
    boolean unfinished = false;
    for (Framing framing : framings) {
      Verdict<?> verdict = framing.recognize(unsorted);
      if (verdict instanceof Verdict.Foreign<?> frame && !isTainted(frame.length())) {
        addressed.foreignFrame();
        advance(frame.length());
        return true;
      }
      if (verdict instanceof Verdict.Damaged<?> frame) {
        taint(framing, frame.length());
      }
      unfinished |= verdict instanceof Verdict.NeedMore;
    }
    if (!unfinished) {
      skipNoise(1);
    }
    return !unfinished;
  }

  private void takeLateReply(Send<?> late, int length, boolean contested) {
    if (!contested) {
      owed.settleOldestOf(late);
      counters.of(late.exchange.device()).lateReply();
    } else if (search != null && judgeOwn(0) instanceof Verdict.Answer) {
      search.misfit("as it could as well be the late answer of " + late.exchange.device());
    }
    advance(length);
  }

  private void takeAnswer(int length) {
    Search now = search();
    Send<?> send = now.send;
    send.takeAnswer(unsorted);
    if (now.hasEchoOrReply()) {
      echo.sawEcho();
    } else if (!send.echoSeen
        && send.attempt == 1
        && position - send.streamStart < send.exchange.request().length() / 2) {
      echo.sawReplyWithoutEcho();
    }
    // Echoes come in order and before the reply, so no earlier one is still to come.
    unechoed.clear();
    advance(length);
  }

  /** Takes a copy of a request at the front for its echo, where it had also begun like a reply. */
  private boolean takeWholeEcho() {
    for (Send<?> send : unechoed) {
      if (position >= send.streamStart && unsorted.startsWith(send.exchange.request())) {
        // It may also be a reply that was cut short, so nothing is learnt from it.
        takeEcho(send);
        return true;
      }
    }
    return false;
  }

  private void takeEcho(Send<?> send) {
    send.echoSeen = true;
    unechoed.remove(send);
    advance(send.exchange.request().length());
  }

  private boolean isAnswer(Send<?> send) {
    return send.exchange.replyLength() > 0
        && send.exchange.judge(unsorted) instanceof Verdict.Answer;
  }

  /** Rules out data within a damaged frame, and the start of an echo that was cut short. */
  private boolean isBelievable(Send<?> send, Verdict.Answer<?> answer) {
    return !isTainted(answer.length())
        && !(echo.isPresent()
            && !send.echoSeen
            && send.exchange.request().startsWith(unsorted.slice(0, answer.length())));
  }

  /** Returns the awaited try's verdict on the bytes from an offset, or null if it has no say. */
  private @Nullable Verdict<?> judgeOwn(int offset) {
    if (search == null || !search.isWaiting() || position + offset < search.send.streamStart) {
      return null;
    }
    return search.send.exchange.judge(unsorted.skip(offset));
  }

  /** A place in the unsorted bytes; rivalled if a different reply comes before it. */
  private record Span(int start, int end, boolean isRivalled) {}

  /** Finds the reply inside the unfinished frame at the front, if there is one that may be used. */
  private @Nullable Span hiddenReply() {
    if (search == null || !search.isWaiting()) {
      return null;
    }
    Send<?> send = search.send;
    if (!send.echoSeen && !echo.isRuledOut() && send.exchange.request().startsWith(unsorted)) {
      // All of it may be the start of the echo, whose data is no reply.
      boolean whole =
          !echo.isPresent()
              && !unsorted.isEmpty()
              && judgeOwn(0) instanceof Verdict.Answer<?> answer
              && answer.length() == unsorted.length();
      return whole ? new Span(0, unsorted.length(), false) : null;
    }
    Span found = null;
    for (int start = 1; start < unsorted.length(); start++) {
      if (judgeOwn(start) instanceof Verdict.Answer<?> answer) {
        int end = start + answer.length();
        if (found == null) {
          found = new Span(start, end, false);
        } else if (!unsorted.slice(start, end).equals(unsorted.slice(found.start(), found.end()))) {
          // Of two different replies only one that nothing follows is no part of a longer frame.
          return end == unsorted.length() ? new Span(start, end, true) : null;
        }
        start = end - 1;
      }
    }
    return found;
  }

  private void taint(Framing framing, int length) {
    if (position >= taintedTo) {
      taintedFrom = position + framing.headerLength();
    }
    taintedTo = Math.max(taintedTo, position + length);
  }

  private boolean isTainted(int length) {
    return position >= taintedFrom && position + length < taintedTo;
  }

  private void skipNoise(int count) {
    if (count > 0 && (search == null || position >= search.damagedEnd())) {
      addressed.noise(count);
      if (search != null && position >= search.send.streamStart) {
        search.send.unexplained += count;
      }
    }
    advance(count);
  }

  private void advance(int count) {
    position += count;
    unsorted = count == unsorted.length() ? Bytes.EMPTY : unsorted.skip(count);
  }

  private long streamEnd() {
    return position + unsorted.length();
  }
}
