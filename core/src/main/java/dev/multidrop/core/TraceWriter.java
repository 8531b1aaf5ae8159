package dev.multidrop.core;

import dev.multidrop.core.internal.TraceFormat;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns what happens on a link into the lines of a trace. A port hands a frame over in pieces, so
 * the line for received bytes stays open, and each piece is added to it and flushed.
 */
final class TraceWriter {
  private static final Logger LOG = LoggerFactory.getLogger(TraceRecorder.class);

  /** A USB adapter holds bytes back for 16 ms, so a shorter pause does not show a frame's end. */
  private static final long END_OF_FRAME = Duration.ofMillis(20).toNanos();

  /** The longest frame of any protocol: one of Modbus ASCII. */
  private static final int MOST_BYTES_IN_A_LINE = 513;

  private final ReentrantLock lock = new ReentrantLock();
  private final Writer out;
  private final String name;
  private final boolean ownsStream;
  private @Nullable IOException failure;
  private boolean closed;
  private long origin = -1;
  private long latest;
  private Bytes lastSent = Bytes.EMPTY;
  private Bytes openLine = Bytes.EMPTY;
  private long lineStart;

  TraceWriter(Writer out, String name, boolean ownsStream) {
    this.out = out;
    this.name = name;
    this.ownsStream = ownsStream;
    write(() -> out.write(TraceFormat.NAME + " " + TraceFormat.VERSION + "\n"));
  }

  void note(String text) {
    write(
        () -> {
          endLine();
          for (String line : text.lines().toList()) {
            out.write("# " + line + "\n");
          }
        });
  }

  void event(long time, String what, String comment) {
    write(
        () -> {
          endLine();
          String remark = comment.isEmpty() ? "" : "  # " + comment.replaceAll("\\R", " ");
          out.write(stamp(time) + " " + what + remark + "\n");
        });
  }

  void sent(long time, Bytes frame) {
    write(
        () -> {
          endLine();
          lastSent = frame;
          out.write(stamp(time) + " > " + frame.toHex() + text(frame) + "\n");
        });
  }

  void received(long time, Bytes piece, LineSettings line) {
    write(
        () -> {
          long pause = time - latest - line.wireTime(piece.length()).toNanos();
          boolean wasEcho = openLine.equals(lastSent);
          if (pause > END_OF_FRAME || wasEcho || openLine.length() >= MOST_BYTES_IN_A_LINE) {
            endLine();
          }
          String stamp = stamp(time);
          if (openLine.isEmpty()) {
            out.write(stamp + " <");
            lineStart = latest;
          }
          out.write(" " + piece.toHex());
          openLine = openLine.concat(piece);
        });
  }

  private void endLine() throws IOException {
    if (!openLine.isEmpty()) {
      out.write((latest > lineStart ? "  until " + stamp(latest) : "") + text(openLine) + "\n");
      openLine = Bytes.EMPTY;
    }
  }

  private static String text(Bytes bytes) {
    String shown = bytes.toString();
    return shown.startsWith("\"") ? "  " + shown : "";
  }

  /** Returns seconds since the first event. Bytes that waited to be read do not turn time back. */
  private String stamp(long time) {
    origin = origin < 0 ? time : origin;
    latest = Math.max(latest, time);
    return BigDecimal.valueOf((latest - origin) / 1000, 6).toPlainString();
  }

  private interface Output {
    void run() throws IOException;
  }

  private void write(Output output) {
    lock.lock();
    try {
      if (!closed && failure == null) {
        output.run();
        out.flush();
      }
    } catch (IOException e) {
      failure = e;
      LOG.warn("The trace ends here, because writing to {} failed: {}", name, e.getMessage());
    } finally {
      lock.unlock();
    }
  }

  void close() throws IOException {
    lock.lock();
    try {
      if (closed) {
        return;
      }
      write(this::endLine);
      closed = true;
      try {
        if (ownsStream) {
          out.close();
        }
      } catch (IOException e) {
        failure = failure == null ? e : failure;
      }
      if (failure != null) {
        throw new IOException(
            "The trace is incomplete: writing to " + name + " failed: " + failure.getMessage(),
            failure);
      }
    } finally {
      lock.unlock();
    }
  }
}
