package dev.multidrop.core.receive;

import dev.multidrop.core.receive.Findings.Clue;
import dev.multidrop.core.spi.Verdict;
import org.jspecify.annotations.Nullable;

/** The try that is on the line: its entry in the ledger, and what has been found for it. */
final class Search {
  private final Expected entry;
  private final Findings findings;
  private Verdict.@Nullable Answer<?> copy;
  private boolean spoiled;

  Search(Expected entry) {
    this.entry = entry;
    findings = new Findings(entry.exchange());
  }

  Expected entry() {
    return entry;
  }

  Findings findings() {
    return findings;
  }

  /** Notes the echo, and the confirmation that it would be on a line without one. */
  void echoed(boolean couldBeTheReply, Verdict.@Nullable Answer<?> confirmation) {
    copy = confirmation;
    if (couldBeTheReply) {
      findings.note(
          Clue.ECHO_OR_REPLY,
          "what came could be the adapter's echo as well as a reply; set Bus.Builder.echo");
    } else {
      findings.note(Clue.ECHO, "");
    }
  }

  Verdict.@Nullable Answer<?> copy() {
    return copy;
  }

  /** Notes a frame that was probably the reply, so that silence after it ends the try. */
  void spoiled(Clue clue, String cause) {
    spoiled = true;
    findings.note(clue, cause);
  }

  boolean isSpoiled() {
    return spoiled;
  }
}
