package dev.multidrop.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.multidrop.fixtures.Tools;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** The command {@code simulate} in a process of its own. */
final class Simulation implements AutoCloseable {
  /** Where it serves the line, as its first line of output says. */
  final String endpoint;

  private final Process process;
  private final BufferedReader output;

  Simulation(String... options) throws IOException {
    String[] arguments =
        Stream.concat(Stream.of("simulate"), Stream.of(options)).toArray(String[]::new);
    process =
        new ProcessBuilder(Tools.java(List.of(), Main.class, arguments))
            .redirectErrorStream(true)
            .start();
    output = process.inputReader(UTF_8);
    String banner = String.valueOf(nextLine());
    if (!banner.startsWith("Serving")) {
      close();
      throw new IOException(banner);
    }
    endpoint = banner.substring(banner.lastIndexOf(" on ") + 4);
  }

  String nextLine() throws IOException {
    return output.readLine();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
