package dev.multidrop.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Multidrop beside the other Modbus TCP clients, each against a fresh libmodbus server on loopback.
 */
final class TcpComparison {
  private static final int ROUNDS = 5;
  private static final int WARM_UP_READS = 100_000;
  private static final int READS = 150_000;

  private TcpComparison() {}

  static void run(Workshop workshop) throws IOException, InterruptedException {
    Map<String, List<String>> clients = new LinkedHashMap<>();
    clients.put("Multidrop", Workshop.java(List.of(), ReadLoop.class, "modbus"));
    clients.putAll(workshop.peers());
    clients.remove("pymodbus");
    String server = workshop.libmodbusServer();
    Map<String, double[]> rates = new LinkedHashMap<>();
    // The clients take turns, so that a slow spell of the machine does not fall on one of them.
    for (int round = 0; round < ROUNDS; round++) {
      for (Map.Entry<String, List<String>> client : clients.entrySet()) {
        rates.computeIfAbsent(client.getKey(), name -> new double[ROUNDS])[round] =
            rate(server, client.getValue());
      }
    }
    double libmodbus = Report.median(requireNonNull(rates.get("libmodbus")));
    Report.table(
        "Modbus TCP reads on loopback",
        List.of("Client", "Reads/s", "Slowest and fastest round", "Share of libmodbus"));
    rates.forEach(
        (name, rounds) -> {
          var range = Arrays.stream(rounds).summaryStatistics();
          Report.row(
              List.of(
                  name,
                  Report.number(Report.median(rounds), 0),
                  Report.number(range.getMin(), 0) + " to " + Report.number(range.getMax(), 0),
                  Report.number(Report.median(rounds) / libmodbus, 2)));
        });
  }

  private static double rate(String program, List<String> client)
      throws IOException, InterruptedException {
    Process server = new ProcessBuilder(program).start();
    try {
      String port =
          requireNonNull(server.inputReader(UTF_8).readLine(), "the server did not start");
      List<String> command = new ArrayList<>(client);
      command.addAll(List.of(port, "0", "" + WARM_UP_READS, "" + READS));
      double[] out = Workshop.numbersFrom(command);
      if (out[0] != READS) {
        throw new IOException(client + " did not get every read right: " + Arrays.toString(out));
      }
      return READS / out[3];
    } finally {
      server.destroyForcibly();
    }
  }
}
