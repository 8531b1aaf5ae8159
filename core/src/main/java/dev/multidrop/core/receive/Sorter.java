package dev.multidrop.core.receive;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.receive.EchoState.Copy;
import dev.multidrop.core.receive.EchoState.Evidence;
import dev.multidrop.core.receive.Findings.Clue;
import dev.multidrop.core.spi.Framing;
import dev.multidrop.core.spi.Verdict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Acts on what the {@link Classifier} finds at the front: enters it in the ledger and the try's
 * findings, learns about the echo, and advances the backlog. No other class advances it.
 */
final class Sorter {
  /** How far to sort. */
  enum Mode {
    /** More bytes may follow, so stop at whatever is unfinished. */
    FLOWING,
    /** The line is silent. Take what is complete by that, but keep a frame that may only pause. */
    SILENT,
    /** Take an unfinished frame for junk, and sort what it holds. */
    GIVING_UP
  }

  private final Backlog backlog = new Backlog();
  private final Ledger ledger;
  private final List<Framing> framings;
  private final Sightings sightings;
  private EchoState echo;
  private @Nullable Search search;
  private Timing timing;
  private long arrival;

  /** The bytes up to here are a damaged reply, which is not counted as noise as well. */
  private long damagedEnd;

  Sorter(
      Ledger ledger, EchoState echo, List<Framing> framings, Timing timing, Sightings sightings) {
    this.ledger = ledger;
    this.echo = echo;
    this.framings = framings;
    this.timing = timing;
    this.sightings = sightings;
  }

  EchoState echo() {
    return echo;
  }

  boolean isEmpty() {
    return backlog.isEmpty();
  }

  boolean isInDoubt() {
    return backlog.isInDoubt();
  }

  /** Returns whether silence would change how the next bytes are sorted. */
  boolean awaitsSilence() {
    return !backlog.isEmpty() || backlog.isBehindNoise();
  }

  Search begin(Request request, long departure) {
    timing = request.timing();
    if (ledger.owesNothing()
        && backlog.bytes().length() < request.exchange().framing().headerLength()) {
      // Nobody is sending, so this is what the last turnaround left, and must not join the next.
      dropAll();
      backlog.trust();
    }
    search = new Search(ledger.add(request, backlog.end(), departure));
    return search;
  }

  void append(Bytes bytes, long arrival) {
    this.arrival = arrival;
    backlog.append(bytes);
    sort(Mode.FLOWING);
  }

  void markSilence() {
    backlog.markSilence();
  }

  void linkReplaced(boolean maybeAnotherAdapter) {
    sort(Mode.GIVING_UP);
    backlog.markGap();
    if (maybeAnotherAdapter) {
      learn(Evidence.NEW_ADAPTER);
    }
  }

  /** Returns whether the backlog ends with the awaited answer. */
  boolean endsWithAnswer() {
    return classifier(true).endsWithAnswer();
  }

  /** Closes a search that has no answer: notes what is left, or takes a lone copy as the reply. */
  void conclude(Search search) {
    Findings findings = search.findings();
    findings.unfinished(backlog.bytes(), classifier(true).beginsLikeAnswer());
    Expected entry = search.entry();
    Verdict.Answer<?> copy = search.copy();
    if (copy != null && echo.copy() == Copy.REPLY_IF_ALONE && findings.copyStandsAlone()) {
      findings.answer(copy, false);
      ledger.copied(entry, false, arrival);
      learn(Evidence.LONE_COPY);
    }
  }

  /** Ends the search. What came after its reply is sorted as belonging to nobody. */
  void end() {
    search = null;
    sort(Mode.FLOWING);
  }

  void sort(Mode mode) {
    while (!backlog.isEmpty() && (search == null || !search.findings().hasAnswer())) {
      Front front = classifier(false).front();
      if (front instanceof Front.Unfinished) {
        if (mode == Mode.FLOWING) {
          return;
        }
        front = classifier(true).front();
        if (front instanceof Front.Noise && mode == Mode.SILENT) {
          return;
        }
      }
      act(front);
    }
  }

  private Classifier classifier(boolean ended) {
    Expected awaited = search == null ? null : search.entry();
    return new Classifier(backlog, ledger.entries(), awaited, framings, echo.copy(), ended);
  }

  private void act(Front front) {
    if (front instanceof Front.Answer answer) {
      takeAnswer(answer.to(), answer.verdict());
    } else if (front instanceof Front.Echo copy) {
      takeEcho(copy.of(), copy.length());
    } else if (front instanceof Front.SecondAnswer second) {
      ledger.remove(second.to());
      learn(Evidence.ECHO);
      backlog.take(second.length());
    } else if (front instanceof Front.Contested contested) {
      if (isAwaited(contested.one()) || isAwaited(contested.other())) {
        Expected rival = isAwaited(contested.one()) ? contested.other() : contested.one();
        spoil(
            Clue.MISFIT,
            "the reply does not fit, as it could as well be the late answer of " + rival.device());
        if (rival.reply == Expected.Reply.FOREIGN) {
          noteSecondMaster(rival.frame());
        }
      }
      backlog.take(contested.length());
    } else if (front instanceof Front.Embedded embedded) {
      if (isAwaited(embedded.to())) {
        note(
            Clue.EMBEDDED,
            "what looks like the reply came amid other bytes, and may be the data of a damaged"
                + " frame. Suspect noise, or a second device that is sending");
      }
      dropNoise(embedded.length());
    } else if (front instanceof Front.ForeignRequest foreign) {
      sightings.foreignRequest();
      noteSecondMaster(foreign.exchange().request());
      backlog.take(foreign.length());
      ledger.addForeign(
          new Request(foreign.exchange(), foreign, timing), backlog.position(), arrival);
    } else if (front instanceof Front.Misfit misfit) {
      spoil(Clue.MISFIT, "the reply does not fit, " + misfit.reason());
      backlog.take(misfit.length());
    } else if (front instanceof Front.Damaged damaged) {
      // This may be junk that runs into the real reply, so go on byte by byte.
      spoil(Clue.DAMAGED, "damaged reply, " + damaged.reason());
      damagedEnd = backlog.position() + damaged.length();
      dropNoise(1);
    } else if (front instanceof Front.ForeignFrame frame) {
      sightings.foreignFrame();
      if (search != null) {
        search.findings().unclaimed(front(frame.length()));
      }
      backlog.take(frame.length());
    } else {
      dropNoise(1);
    }
  }

  private void takeEcho(Expected entry, int length) {
    Bytes copy = front(length);
    Verdict<?> asReply = entry.judge(copy, false);
    boolean likeAReply = asReply instanceof Verdict.Answer || asReply instanceof Verdict.NeedMore;
    if (search != null && search.entry() == entry) {
      boolean couldBeTheReply =
          echo.copy() != Copy.ECHO && entry.judge(backlog.bytes(), true) instanceof Verdict.Answer;
      search.echoed(
          couldBeTheReply, entry.isConfirmedBy(copy) ? (Verdict.Answer<?>) asReply : null);
    }
    ledger.echoed(entry);
    if (!entry.isConfirmedBy(copy)) {
      learn(likeAReply || backlog.isInDoubt() ? Evidence.HINT : Evidence.ECHO);
    }
    backlog.take(length);
    backlog.trust();
  }

  private void takeAnswer(Expected entry, Verdict.Answer<?> answer) {
    if (entry.reply == Expected.Reply.FOREIGN) {
      sightings.foreignFrame();
      ledger.remove(entry);
    } else {
      if (search != null && isAwaited(entry)) {
        search.findings().answer(answer, backlog.isInDoubt());
      } else {
        sightings.lateReply(entry.device(), arrival - entry.departure);
      }
      settle(entry, answer);
    }
    backlog.take(answer.length());
    backlog.trust();
  }

  private void settle(Expected entry, Verdict.Answer<?> answer) {
    if (entry.echo == Expected.Echo.DUE && entry.echoCouldSpell(front(answer.length()))) {
      ledger.copied(entry, echo.copy() == Copy.REPLY, arrival);
      return;
    }
    boolean echoed = entry.echo == Expected.Echo.SEEN;
    ledger.answered(entry, answer, arrival);
    if (echoed) {
      learn(Evidence.ECHO);
    } else if (backlog.followsDirectly(entry.start)) {
      learn(Evidence.CLEAN_EXCHANGE);
    } else if (search != null
        && search.entry() == entry
        && search.findings().junkBeganLikeRequest()) {
      learn(Evidence.HINT);
    }
  }

  private void learn(Evidence evidence) {
    echo = echo.after(evidence);
    if (echo.copy() == Copy.ECHO || echo.copy() == Copy.NEVER_A_REPLY) {
      ledger.distrustCopies();
    }
  }

  private boolean isAwaited(Expected entry) {
    return search != null && search.entry().isOfSameCall(entry);
  }

  private void noteSecondMaster(Bytes request) {
    note(
        Clue.SECOND_MASTER,
        "a second master is using the line: it sent "
            + request
            + ", and replies do not say whom they answer. A line can have only one master");
  }

  private void note(Clue clue, String cause) {
    if (search != null) {
      search.findings().note(clue, cause);
    }
  }

  private void spoil(Clue clue, String cause) {
    if (search != null) {
      search.spoiled(clue, cause);
    }
  }

  private void dropAll() {
    if (!backlog.isEmpty()) {
      dropNoise(backlog.bytes().length());
    }
  }

  private void dropNoise(int count) {
    if (backlog.position() >= damagedEnd) {
      sightings.noise(count);
    }
    if (search != null && backlog.position() >= search.entry().start) {
      search.findings().noise(front(count));
    }
    backlog.skip(count);
  }

  private Bytes front(int length) {
    return backlog.bytes().slice(0, length);
  }
}
