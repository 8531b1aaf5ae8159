package dev.multidrop.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.multidrop.core.internal.TraceFormat;
import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Writes every byte that passes through a transport to a text file, with its time. The testkit can
 * replay such a trace as a device.
 *
 * <pre>{@code
 * try (TraceRecorder trace = TraceRecorder.appendingTo(file);
 *     Bus bus = Bus.open(trace.record(transport))) {
 *   ModbusClient.of(bus, 5).readHoldingRegisters(8, 2);
 * }
 * }</pre>
 *
 * <p>Bytes are handed to the operating system as they pass, on the thread that uses the bus, so a
 * crash of the program loses none. If writing fails, the bus goes on without a trace: a warning is
 * logged, and {@link #close()} throws. Safe from any thread. Use one recorder for each line.
 */
public final class TraceRecorder implements Closeable {
  private final TraceWriter writer;

  private TraceRecorder(TraceWriter writer) {
    this.writer = writer;
  }

  /**
   * {@return a recorder that creates a file, or adds to the trace that is in it} A program that is
   * restarted thus keeps the record of what went before.
   *
   * @param file where to write
   * @throws IOException if it cannot be written, or holds something other than a trace
   */
  public static TraceRecorder appendingTo(Path file) throws IOException {
    // Unlike a channel, this stream is not closed by an interrupt of the thread that writes.
    Writer out;
    try {
      out = new OutputStreamWriter(new FileOutputStream(file.toFile(), true), UTF_8);
    } catch (FileNotFoundException e) {
      throw new IOException("Cannot write the trace to " + e.getMessage() + ".", e);
    }
    try {
      if (Files.isRegularFile(file) && Files.size(file) > 0) {
        requireTrace(file);
        // This also ends a line that a crash has left open.
        out.write('\n');
      }
    } catch (IOException e) {
      out.close();
      throw e;
    }
    return new TraceRecorder(new TraceWriter(out, file.toString(), true));
  }

  private static void requireTrace(Path file) throws IOException {
    byte[] name = TraceFormat.NAME.getBytes(UTF_8);
    try (InputStream in = Files.newInputStream(file)) {
      if (!Arrays.equals(in.readNBytes(name.length), name)) {
        throw new IOException(
            file + " exists, and does not begin as a trace does. Name another file for the trace.");
      }
    }
  }

  /**
   * {@return a recorder that writes to a stream}
   *
   * @param out where to write; it is flushed after each write, and never closed
   */
  public static TraceRecorder to(Writer out) {
    return new TraceRecorder(new TraceWriter(requireNonNull(out, "out"), "its stream", false));
  }

  /**
   * {@return a transport that behaves as the given one does, and is recorded}
   *
   * @param transport the way to the line
   */
  public Transport record(Transport transport) {
    return new RecordedTransport(requireNonNull(transport, "transport"), writer);
  }

  /**
   * Adds a comment, such as what the program is about to do. A replay ignores it.
   *
   * @param text one or more lines
   */
  public void note(String text) {
    writer.note(requireNonNull(text, "text"));
  }

  /**
   * Ends the trace. A bus that is still open goes on, unrecorded. Closing again does nothing.
   *
   * @throws IOException if any part of the trace could not be written
   */
  @Override
  public void close() throws IOException {
    writer.close();
  }
}
