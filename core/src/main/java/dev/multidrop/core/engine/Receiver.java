package dev.multidrop.core.engine;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.Echo;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.spi.Framing;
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
  private static final int TRAILING_NOISE = 2;

  private final Backlog backlog = new Backlog();
  private final List<Framing> framings = new ArrayList<>();
  private final OwedReplies owed;
  private final Echoes echoes;
  private final Counters counters;
  private @Nullable Search search;
  private Counters.Device addressed = new Counters.Device();

  Receiver(OwedReplies owed, Echo echo, Counters counters) {
    this.owed = owed;
    this.counters = counters;
    echoes = new Echoes(echo, backlog);
  }

  /** Starts on a try that is about to be sent, and returns the search for its reply. */
  Search begin(Send<?> send, boolean lineIsStill) {
    Framing framing = send.exchange.framing();
    if (!framings.contains(framing)) {
      framings.add(framing);
    }
    // A frame may be arriving right now, and its start is needed to know its end.
    boolean nothingDue = owed.all().isEmpty() && !echoes.awaitsAny();
    if (lineIsStill || (nothingDue && backlog.bytes().length() < framing.headerLength())) {
      skipNoise(backlog.bytes().length());
    }
    send.streamStart = backlog.end();
    addressed = counters.of(send.exchange.device());
    echoes.expect(send, owed);
    search = new Search(send);
    return search;
  }

  /** Ends the try. What came after its reply is sorted as belonging to nobody. */
  void end() {
    search = null;
    sort();
  }

  /** Forgets what came over a link that has been lost. */
  void linkReplaced(boolean maybeAnotherAdapter) {
    skipNoise(backlog.bytes().length());
    if (maybeAnotherAdapter) {
      echoes.adapterMayHaveChanged();
    }
  }

  void accept(Bytes bytes) {
    if (search != null) {
      search.send.receive(bytes);
    }
    backlog.append(bytes);
    sort();
  }

  boolean isInMidFrame() {
    return !backlog.bytes().isEmpty();
  }

  /** Returns when silence will have decided the search, or {@code NEVER} if it cannot. */
  long verdictDue(Search now, long lastArrival, Rules rules) {
    HiddenReply hidden = HiddenReply.find(now, backlog, echoes);
    if (hidden != null) {
      return hidden.isLast() ? lastArrival + rules.longQuiet() : LineClock.NEVER;
    }
    return now.hasSuspect() ? lastArrival + rules.quiet() : LineClock.NEVER;
  }

  boolean hasHiddenReply(Search now) {
    return HiddenReply.find(now, backlog, echoes) != null;
  }

  /** Takes the unfinished frame for noise if there is a reply inside it, and says if there was. */
  boolean giveUpOnUnfinishedFrame(Search now) {
    HiddenReply hidden = HiddenReply.find(now, backlog, echoes);
    if (hidden == null) {
      return false;
    }
    if (hidden.start() == 0) {
      takeAnswer(now, (Verdict.Answer<?>) requireNonNull(now.judge(backlog, 0)));
    } else if (!echoes.takeDoubtfulEcho()) {
      skipNoise(hidden.isRivalled() ? hidden.start() : 1);
    }
    sort();
    return true;
  }

  /** Returns whether the last thing on the line was a damaged frame that can only be the reply. */
  boolean endsWithDamagedReply(Search now) {
    return owed.all().isEmpty()
        && now.damagedEnd() >= 0
        && backlog.end() - now.damagedEnd() <= TRAILING_NOISE
        && (now.send.echoSeen || !echoes.isPresent());
  }

  /** Makes the last decisions, and leaves the answer or the reason for failure in the try. */
  void concludeAtDeadline(Search now, boolean lineIsQuiet) {
    boolean more = lineIsQuiet;
    while (more && now.isWaiting()) {
      more = giveUpOnUnfinishedFrame(now);
    }
    if (now.isWaiting() && echoes.takeDoubtfulEcho()) {
      sort();
    }
    if (!now.isWaiting()) {
      return;
    }
    int unfinished = backlog.bytes().length();
    boolean cutShort = unfinished > 1 && now.judge(backlog, 0) instanceof Verdict.NeedMore;
    if (!cutShort && now.settleForEchoOrReply()) {
      echoes.assumeNone(now.send);
    } else {
      now.fail(cutShort, unfinished);
    }
  }

  private void sort() {
    while (isInMidFrame() && (search == null || search.send.answer == null)) {
      Echoes.Front front = echoes.sortFront(search);
      if (front == Echoes.Front.TAKEN || (front == Echoes.Front.NO_ECHO && sortFrame())) {
        continue;
      }
      if (search == null || !HiddenReply.overlapsHeader(search, backlog, echoes)) {
        return;
      }
      skipNoise(1);
    }
  }

  /** Sorts whatever the backlog begins with. Returns false if that takes more bytes. */
  private boolean sortFrame() {
    Search now = search;
    Verdict<?> own = now == null ? null : now.judge(backlog, 0);
    boolean unfinished = own instanceof Verdict.NeedMore;
    Send<?> late = null;
    int lateLength = 0;
    boolean contested = own instanceof Verdict.Answer;
    for (OwedReplies.Debt debt : owed.all()) {
      Send<?> send = debt.send();
      // A retry takes an earlier try's reply as its own.
      if (!backlog.isAfter(send) || (now != null && own != null && send.isOfSameCall(now.send))) {
        continue;
      }
      Verdict<?> verdict = send.exchange.judge(backlog.bytes());
      unfinished |= verdict instanceof Verdict.NeedMore;
      if (verdict instanceof Verdict.Answer<?> answer && isBelievable(send, answer)) {
        contested |= late != null && !late.isOfSameCall(send);
        late = send;
        lateLength = answer.length();
      }
    }
    if (late != null) {
      if (!contested) {
        owed.settleOldestOf(late);
        counters.of(late.exchange.device()).lateReply();
      } else if (now != null && own instanceof Verdict.Answer) {
        now.misfit("as it could as well be the late answer of " + late.exchange.device());
      }
      backlog.advance(lateLength);
      return true;
    }
    if (now != null && own instanceof Verdict.Answer<?> answer && isBelievable(now.send, answer)) {
      takeAnswer(now, answer);
      return true;
    }
    return !unfinished && ((now != null && sortSuspect(now, own)) || sortStranger());
  }

  private boolean sortSuspect(Search now, @Nullable Verdict<?> own) {
    if (own instanceof Verdict.Misfit<?> misfit && !backlog.isTainted(misfit.length())) {
      now.misfit(misfit.reason());
      echoes.sawStrayFrame();
      backlog.advance(misfit.length());
      return true;
    }
    if (own instanceof Verdict.Damaged<?> damaged) {
      // Go on byte by byte: this may be junk that runs into the real reply.
      now.damaged(damaged.reason(), backlog.position() + damaged.length());
      backlog.taint(now.send.exchange.framing(), damaged.length());
      skipNoise(1);
      return true;
    }
    return false;
  }

  private boolean sortStranger() {
    boolean unfinished = false;
    for (Framing framing : framings) {
      Verdict<?> verdict = framing.recognize(backlog.bytes());
      if (verdict instanceof Verdict.Foreign<?> frame && !backlog.isTainted(frame.length())) {
        addressed.foreignFrame();
        echoes.sawStrayFrame();
        backlog.advance(frame.length());
        return true;
      }
      if (verdict instanceof Verdict.Damaged<?> frame) {
        backlog.taint(framing, frame.length());
      }
      unfinished |= verdict instanceof Verdict.NeedMore;
    }
    if (!unfinished) {
      skipNoise(1);
    }
    return !unfinished;
  }

  private void takeAnswer(Search now, Verdict.Answer<?> answer) {
    now.send.takeAnswer(answer);
    echoes.answered(now.send, answer.length());
    backlog.advance(answer.length());
  }

  private boolean isBelievable(Send<?> send, Verdict.Answer<?> answer) {
    return !backlog.isTainted(answer.length()) && !echoes.isCutEcho(send, answer.length());
  }

  private void skipNoise(int count) {
    if (count > 0 && (search == null || backlog.position() >= search.damagedEnd())) {
      addressed.noise(count);
      if (search != null && backlog.isAfter(search.send)) {
        search.send.unexplained += count;
      }
    }
    backlog.advance(count);
  }
}
