package dev.multidrop.core.engine;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.spi.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * A reply within what looks like an unfinished frame. Either that frame is junk, or the reply is
 * only its data; what follows, or fails to, must tell.
 *
 * @param start where it starts in the backlog
 * @param isLast whether no byte follows it
 * @param isRivalled whether a different reply comes before it
 */
record HiddenReply(int start, boolean isLast, boolean isRivalled) {
  /** Returns the reply that may be used if the frame stays unfinished, or null. */
  static @Nullable HiddenReply find(Search search, Backlog backlog, Echoes echoes) {
    Bytes bytes = backlog.bytes();
    if (echoes.mayBeArriving(search.send)) {
      // The data of an echo is no reply. But the reply may be the first bytes of the request.
      boolean isReply =
          !echoes.isPresent()
              && !bytes.isEmpty()
              && search.judge(backlog, 0) instanceof Verdict.Answer<?> answer
              && answer.length() == bytes.length();
      return isReply ? new HiddenReply(0, true, false) : null;
    }
    HiddenReply found = null;
    Bytes first = Bytes.EMPTY;
    int start = 1;
    while (start < bytes.length()) {
      if (!(search.judge(backlog, start) instanceof Verdict.Answer<?> answer)) {
        start++;
        continue;
      }
      Bytes frame = bytes.slice(start, start + answer.length());
      boolean isLast = start + frame.length() == bytes.length();
      if (found == null) {
        found = new HiddenReply(start, isLast, false);
        first = frame;
      } else if (!frame.equals(first)) {
        // Of two different replies, only one that nothing follows is no part of a longer frame.
        return isLast ? new HiddenReply(start, true, true) : null;
      }
      start += frame.length();
    }
    return found;
  }

  /**
   * Returns whether a reply starts within the frame's supposed header, which only junk explains.
   */
  static boolean overlapsHeader(Search search, Backlog backlog, Echoes echoes) {
    int header = Math.min(backlog.bytes().length(), search.send.exchange.framing().headerLength());
    for (int start = 1; start < header; start++) {
      if (search.judge(backlog, start) instanceof Verdict.Answer) {
        return !echoes.mayBeArriving(search.send);
      }
    }
    return false;
  }
}
