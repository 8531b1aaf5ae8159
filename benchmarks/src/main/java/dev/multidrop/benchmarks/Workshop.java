package dev.multidrop.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Builds and starts the programs that run beside this one. */
final class Workshop implements Closeable {
  private static final String PYTHON = "/usr/bin/python3";

  private final Path folder = Files.createTempDirectory("multidrop");
  private final Path farEnd = folder.resolve("far_end");

  Workshop() throws IOException {}

  FarEnd farEnd(int baud, String fault) throws IOException, InterruptedException {
    if (!Files.exists(farEnd)
        && !succeeds("cc", "-O2", "-o", farEnd.toString(), extract("far_end.c"))) {
      throw new IOException("The far end does not build. It needs Linux and a C compiler, cc.");
    }
    return new FarEnd(farEnd, baud, fault);
  }

  String libmodbusServer() throws IOException, InterruptedException {
    String server = folder.resolve("libmodbus_server").toString();
    if (!succeeds("cc", "-O2", "-o", server, extract("libmodbus_server.c"), "-lmodbus")) {
      throw new IOException("The server does not build. It needs a C compiler, cc, and libmodbus.");
    }
    return server;
  }

  /** Returns the command of each other master that is installed, by name. */
  Map<String, List<String>> peers() throws IOException, InterruptedException {
    Map<String, List<String>> peers = new LinkedHashMap<>();
    peers.put("j2mod", java(List.of(), ReadLoop.class, "j2mod"));
    String libmodbus = folder.resolve("libmodbus_master").toString();
    if (succeeds("cc", "-O2", "-o", libmodbus, extract("libmodbus_master.c"), "-lmodbus")) {
      peers.put("libmodbus", List.of(libmodbus));
    } else {
      System.err.println("Leaving out libmodbus, which is not installed.");
    }
    if (succeeds(PYTHON, "-c", "import pymodbus.client, serial")) {
      peers.put("pymodbus", List.of(PYTHON, extract("pymodbus_master.py")));
    } else {
      System.err.println("Leaving out pymodbus, which is not installed.");
    }
    return peers;
  }

  static List<String> java(List<String> options, Class<?> main, String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(options);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(arguments));
    return command;
  }

  /** Runs a program to its end, and returns the numbers that it printed. */
  static double[] numbersFrom(List<String> command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(command + " failed, having printed: " + output);
    }
    return numbers(output);
  }

  static double[] numbers(String text) {
    return Pattern.compile("\\s+")
        .splitAsStream(text.strip())
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  private String extract(String resource) throws IOException {
    try (InputStream source = requireNonNull(Workshop.class.getResourceAsStream("/" + resource))) {
      return Files.write(folder.resolve(resource), source.readAllBytes()).toString();
    }
  }

  private static boolean succeeds(String... command) throws InterruptedException {
    try {
      return new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start()
              .waitFor()
          == 0;
    } catch (IOException missing) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
    }
    Files.delete(folder);
  }
}
