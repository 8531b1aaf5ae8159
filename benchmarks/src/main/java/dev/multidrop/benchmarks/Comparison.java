package dev.multidrop.benchmarks;

import dev.multidrop.core.LineSettings;
import dev.multidrop.modbus.rtu.RtuCodec;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Multidrop beside the other masters, each against a fresh far end. */
final class Comparison {
  private static final int MODBUS_CHARACTERS = 8 + 21;
  private static final int DCON_CHARACTERS = 4 + 58;
  private static final int ROUNDS = 3;
  private static final int SECONDS = 8;

  /** The JIT counts calls, not seconds, so this is the same at every baud rate. */
  private static final int WARM_UP_READS = 600;

  /** The optimising compiler takes up a method after 5000 calls, and has then yet to finish. */
  private static final int READS_UNTIL_COMPILED = 12_000;

  private static final List<String> HEADINGS =
      List.of(
          "Baud", "Master", "Reads/s", "Share of the limit", "Gaps too short", "CPU per read (µs)");

  private record Result(
      int right, int wrong, int failed, double seconds, double cpu, FarEnd.Gaps gaps) {}

  private Comparison() {}

  private static List<String> multidrop(String kind) {
    return Workshop.java(List.of(), ReadLoop.class, kind);
  }

  private static Result run(
      Workshop workshop, List<String> master, int baud, String fault, int warmUp, int reads)
      throws IOException, InterruptedException {
    try (FarEnd farEnd = workshop.farEnd(baud, fault)) {
      List<String> command = new ArrayList<>(master);
      command.addAll(List.of(farEnd.port(), "" + baud, "" + warmUp, "" + reads));
      double[] out = Workshop.numbersFrom(command);
      return new Result((int) out[0], (int) out[1], (int) out[2], out[3], out[4], farEnd.finish());
    }
  }

  static void speed(Workshop workshop) throws IOException, InterruptedException {
    Map<String, List<String>> masters = new LinkedHashMap<>();
    masters.put("Multidrop", multidrop("modbus"));
    masters.put("Multidrop, DCON", multidrop("dcon"));
    masters.put("Multidrop, gap zero", multidrop("no-gap"));
    masters.putAll(workshop.peers());
    Report.table("Reads on a paced line", HEADINGS);
    speed(workshop, 115_200, masters, WARM_UP_READS);
    masters.keySet().retainAll(Set.of("Multidrop", "Multidrop, DCON"));
    speed(workshop, 9600, masters, WARM_UP_READS);
    Result idle = run(workshop, multidrop("idle"), 115_200, "none", 2, 20);
    System.out.println(
        "\nA JVM with an idle bus uses "
            + Report.number(100 * idle.cpu() / idle.seconds(), 2)
            + " % of a core.");
  }

  /** What a program that polls for hours pays: the same reads, once the JIT has done its work. */
  static void steady(Workshop workshop) throws IOException, InterruptedException {
    Map<String, List<String>> masters = new LinkedHashMap<>();
    masters.put("Multidrop", multidrop("modbus"));
    masters.putAll(workshop.peers());
    masters.keySet().retainAll(Set.of("Multidrop", "pymodbus"));
    Report.table("Reads on a paced line, after the JIT", HEADINGS);
    speed(workshop, 115_200, masters, READS_UNTIL_COMPILED);
  }

  /** The masters take turns, so that a slow spell of the machine does not fall on one of them. */
  private static void speed(
      Workshop workshop, int baud, Map<String, List<String>> masters, int javaWarmUp)
      throws IOException, InterruptedException {
    Map<String, List<Result>> results = new LinkedHashMap<>();
    for (int round = 0; round < ROUNDS; round++) {
      for (Map.Entry<String, List<String>> master : masters.entrySet()) {
        int reads = (int) (SECONDS * limit(master.getKey(), baud));
        int warmUp = master.getKey().startsWith("Multidrop") ? javaWarmUp : WARM_UP_READS;
        Result result = run(workshop, master.getValue(), baud, "none", warmUp, reads);
        if (result.right() != reads) {
          throw new IOException(master.getKey() + " did not get every read right: " + result);
        }
        results.computeIfAbsent(master.getKey(), name -> new ArrayList<>()).add(result);
      }
    }
    results.forEach(
        (name, rounds) -> {
          double rate =
              Report.median(
                  rounds.stream().mapToDouble(round -> round.right() / round.seconds()).toArray());
          double cpu =
              Report.median(
                  rounds.stream()
                      .mapToDouble(round -> 1e6 * round.cpu() / round.right())
                      .toArray());
          long seen = rounds.stream().mapToLong(round -> round.gaps().seen()).sum();
          long tooShort = rounds.stream().mapToLong(round -> round.gaps().tooShort()).sum();
          Report.row(
              List.of(
                  baud,
                  name,
                  Report.number(rate, 1),
                  Report.number(rate / limit(name, baud), 3),
                  seen == 0 ? "none due" : tooShort + " of " + seen,
                  Report.number(cpu, 0)));
        });
  }

  /** Returns the reads a second that the wire allows: request, turnaround, reply and gap. */
  private static double limit(String master, int baud) {
    LineSettings line = LineSettings.of(baud);
    Duration exchange =
        master.contains("DCON")
            ? line.wireTime(DCON_CHARACTERS)
            : line.wireTime(MODBUS_CHARACTERS).plus(RtuCodec.FRAMING.gap(line));
    return 1e9 / exchange.plus(FarEnd.TURNAROUND).toNanos();
  }

  static void faults(Workshop workshop) throws IOException, InterruptedException {
    Map<String, List<String>> masters = new LinkedHashMap<>();
    masters.put("Multidrop", multidrop("modbus"));
    masters.putAll(workshop.peers());
    Map<String, String> faults = new LinkedHashMap<>();
    faults.put("echo", "Echo");
    faults.put("leading", "Leading 00");
    faults.put("trailing", "Trailing 00");
    faults.put("late", "Every tenth reply 300 ms late");
    faults.put("foreign", "Every tenth after a foreign frame");

    Report.table(
        "Fifty reads on a faulty line: right / silently wrong / failed",
        Stream.concat(Stream.of("Fault"), masters.keySet().stream()).toList());
    for (Map.Entry<String, String> fault : faults.entrySet()) {
      List<String> row = new ArrayList<>(List.of(fault.getValue()));
      for (List<String> master : masters.values()) {
        Result result = run(workshop, master, 115_200, fault.getKey(), 0, 50);
        row.add(result.right() + " / " + result.wrong() + " / " + result.failed());
      }
      Report.row(row);
    }
  }
}
