package dev.multidrop.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/** A running {@code far_end.c}. */
final class FarEnd implements AutoCloseable {
  static final Duration TURNAROUND = Duration.ofMillis(2);

  record Gaps(long seen, long tooShort, long shortestMicros) {}

  private final Process process;
  private final BufferedReader output;
  private final String port;

  FarEnd(Path program, int baud, String fault) throws IOException {
    process =
        new ProcessBuilder(
                program.toString(),
                Integer.toString(baud),
                Long.toString(TURNAROUND.toNanos() / 1000),
                fault)
            .start();
    output = process.inputReader(UTF_8);
    port = requireNonNull(output.readLine(), "the far end did not start");
  }

  String port() {
    return port;
  }

  Gaps finish() throws IOException {
    process.getOutputStream().close();
    double[] numbers = Workshop.numbers(requireNonNull(output.readLine(), "the far end has died"));
    return new Gaps((long) numbers[0], (long) numbers[1], (long) numbers[2]);
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}
