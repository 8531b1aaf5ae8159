package dev.multidrop.testkit;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.spi.Link;
import java.io.IOException;
import java.time.Duration;

/** Passes one outside master's bytes to the medium and back, in real time. */
final class ServedMaster {
  /** Bytes that make no known frame are handed to the devices whole, after this much silence. */
  private static final long END_OF_UNKNOWN_FRAME = Duration.ofMillis(20).toNanos();

  private static final int LONGEST_FRAME = 513;

  private final LineClock clock = LineClock.system();
  private final Link link;
  private final MasterPort port;
  private final boolean hangsUp;
  private Bytes pending = Bytes.EMPTY;

  /** With {@code hangsUp}, an unplugged cable ends the connection. */
  ServedMaster(Link link, MasterPort port, boolean hangsUp) {
    this.link = link;
    this.port = port;
    this.hangsUp = hangsUp;
  }

  /** Runs until the link ends, and closes it. */
  void run() {
    long silentAt = LineClock.NEVER;
    try (link) {
      while (!Thread.currentThread().isInterrupted()) {
        Bytes bytes = link.read(Math.min(silentAt, port.nextDue()));
        pending = pending.concat(bytes);
        boolean silent = bytes.isEmpty() && clock.nanoTime() >= silentAt;
        forwardFrames(silent);
        if (silent || pending.isEmpty()) {
          silentAt = LineClock.NEVER;
        } else if (!bytes.isEmpty()) {
          silentAt = link.lastArrival() + END_OF_UNKNOWN_FRAME;
        }
        Bytes due = port.take(clock.nanoTime());
        if (!due.isEmpty()) {
          link.write(due);
        }
      }
    } catch (IOException | InterruptedException ended) {
      // The master has gone or the server is closing: either is the normal end.
    }
  }

  private void forwardFrames(boolean silent) throws IOException {
    while (!pending.isEmpty()) {
      int length = port.requestLength(pending);
      if (length == 0 && (silent || pending.length() > 2 * LONGEST_FRAME)) {
        length = port.unknownLength(pending);
      }
      if (length == 0) {
        return;
      }
      Bytes frame = pending.slice(0, length);
      pending = pending.skip(length);
      if (!port.send(frame, clock.nanoTime()) && hangsUp) {
        throw new IOException("unplugged");
      }
    }
  }
}
