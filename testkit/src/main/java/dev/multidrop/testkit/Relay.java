package dev.multidrop.testkit;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.spi.Link;
import dev.multidrop.core.spi.Verdict;
import dev.multidrop.dcon.DconCodec;
import dev.multidrop.modbus.rtu.RtuCodec;
import dev.multidrop.modbus.rtu.RtuFrame;
import java.io.IOException;
import java.time.Duration;

/** Passes one outside master's bytes to the medium and back, in real time. */
final class Relay {
  /** Bytes that make no known frame are handed to the devices whole, after this much silence. */
  private static final long END_OF_UNKNOWN_FRAME = Duration.ofMillis(20).toNanos();

  private static final int LONGEST_FRAME = 256;

  private final LineClock clock = LineClock.system();
  private final Link link;
  private final Tap tap;
  private final boolean hangsUp;
  private Bytes pending = Bytes.EMPTY;

  /** With {@code hangsUp}, an unplugged cable ends the relay. */
  Relay(Link link, Tap tap, boolean hangsUp) {
    this.link = link;
    this.tap = tap;
    this.hangsUp = hangsUp;
  }

  /** Runs until the link ends, and closes it. */
  void run() {
    try (link) {
      while (!Thread.currentThread().isInterrupted()) {
        long silentAt =
            pending.isEmpty() ? LineClock.NEVER : link.lastArrival() + END_OF_UNKNOWN_FRAME;
        Bytes bytes = link.read(Math.min(silentAt, tap.nextDue()));
        pending = pending.concat(bytes);
        forwardFrames(bytes.isEmpty() && clock.nanoTime() >= silentAt);
        Bytes due = tap.take(clock.nanoTime());
        if (!due.isEmpty()) {
          link.write(due);
        }
      }
    } catch (IOException | InterruptedException ended) {
      // The master has gone or the server is closing: either is a relay's normal end.
    }
  }

  private void forwardFrames(boolean silent) throws IOException {
    while (!pending.isEmpty()) {
      int length = frameLength(pending);
      if (length == 0 && !silent && pending.length() <= 2 * LONGEST_FRAME) {
        return;
      }
      if (length == 0) {
        length = lengthOfUnknownFrame();
      }
      Bytes frame = pending.slice(0, length);
      pending = pending.skip(length);
      if (!tap.send(frame, clock.nanoTime()) && hangsUp) {
        throw new IOException("unplugged");
      }
    }
  }

  /** A vendor's frame, or junk, reaches up to the next frame that is known. */
  private int lengthOfUnknownFrame() {
    int length = RtuFrame.decode(pending).isPresent() ? pending.length() : 1;
    while (length < pending.length() && frameLength(pending.skip(length)) == 0) {
      length++;
    }
    return length;
  }

  private static int frameLength(Bytes bytes) {
    if (RtuCodec.findRequest(bytes) instanceof Verdict.Reply<RtuFrame> request) {
      return request.length();
    }
    return DconCodec.findCommand(bytes) instanceof Verdict.Reply<Bytes> command
        ? command.length()
        : 0;
  }
}
