package dev.multidrop.core.receive;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.receive.Findings.Clue;
import dev.multidrop.core.spi.Framing;
import dev.multidrop.core.spi.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * The receiver of a link that loses no byte and whose replies carry their request's number. There
 * is no echo and no junk, and a late reply is simply dropped.
 */
public final class NumberedReceiver implements Receiver {
  private record Try(Request request, Findings findings, Wait until, long start) {}

  private final Backlog backlog = new Backlog();
  private final Framing framing;
  private final Sightings sightings;
  private @Nullable Try current;
  private boolean waiting;
  private boolean outOfStep;

  /** Creates a receiver for a line with a given framing. */
  public NumberedReceiver(Framing framing, Sightings sightings) {
    this.framing = framing;
    this.sightings = sightings;
  }

  @Override
  public long clearToSendAt() {
    return 0;
  }

  @Override
  public boolean isInMidFrame() {
    return false;
  }

  @Override
  public boolean needsNewLink() {
    return outOfStep;
  }

  @Override
  public void begin(Request request, long departure) {
    Findings findings = new Findings(request.exchange());
    current = new Try(request, findings, new Wait(request.timing(), departure), backlog.end());
    waiting = request.isAnswered();
  }

  @Override
  public void accept(Bytes bytes, long arrival) {
    backlog.append(bytes);
    if (current != null) {
      current.findings().received(bytes);
      current.until().heard(bytes.length(), arrival, false);
    }
    while (!backlog.isEmpty() && sortFront()) {}
    if (current != null && current.until().isFlooded()) {
      waiting = false;
    }
  }

  /** Returns false if it takes more bytes. */
  private boolean sortFront() {
    Bytes bytes = backlog.bytes();
    Try awaited =
        waiting && current != null && backlog.position() >= current.start() ? current : null;
    if (awaited != null && takeOwn(awaited.findings(), awaited.request().exchange().judge(bytes))) {
      waiting = false;
      return true;
    }
    Verdict<?> verdict = framing.recognize(bytes);
    if (verdict instanceof Verdict.Foreign<?> frame) {
      sightings.foreignFrame();
      backlog.take(frame.length());
    } else if (!(verdict instanceof Verdict.NeedMore)) {
      loseStep();
    }
    return !(verdict instanceof Verdict.NeedMore);
  }

  private boolean takeOwn(Findings findings, Verdict<?> verdict) {
    if (verdict instanceof Verdict.Answer<?> answer) {
      findings.answer(answer, false);
      backlog.take(answer.length());
      return true;
    }
    if (verdict instanceof Verdict.Misfit<?> misfit) {
      findings.misfit(misfit.reason());
      backlog.take(misfit.length());
      return true;
    }
    return false;
  }

  private void loseStep() {
    if (current != null) {
      current.findings().unclaimed(backlog.bytes());
      current
          .findings()
          .note(Clue.DAMAGED, "the server sent bytes that are no frame of its protocol");
    }
    sightings.noise(backlog.bytes().length());
    backlog.take(backlog.bytes().length());
    outOfStep = true;
    waiting = false;
  }

  @Override
  public void silence(long until) {
    if (current != null && waiting && until >= current.until().deadline()) {
      waiting = false;
      current.findings().unfinished(backlog.bytes(), !backlog.isEmpty());
      // The rest of a frame may come late. But this one has now outlasted a whole try.
      outOfStep = backlog.position() < current.start();
    }
  }

  @Override
  public boolean isWaiting() {
    return waiting;
  }

  @Override
  public long nextDecision() {
    return requireNonNull(current).until().deadline();
  }

  @Override
  public Reception end(long now) {
    Findings findings = requireNonNull(current).findings();
    current = null;
    waiting = false;
    return findings.conclude();
  }

  @Override
  public void linkReplaced(long now, boolean maybeAnotherAdapter) {
    backlog.take(backlog.bytes().length());
    outOfStep = false;
  }
}
