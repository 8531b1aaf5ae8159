package dev.multidrop.examples;

import dev.multidrop.core.Bus;
import dev.multidrop.core.poll.Poller;
import dev.multidrop.devices.scan.FoundDevice;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Polls whatever a scan identifies. */
@Command(
    name = "monitor",
    description = "Scans a line, then shows the values of all that it identified. It only reads.")
final class Monitor extends Example {
  @Mixin private Endpoint endpoint = new Endpoint();
  @Mixin private Finder finder = new Finder();

  @Option(
      names = "--count",
      paramLabel = "N",
      description = "Stop after N samples of each device (default: never).")
  private long count = Long.MAX_VALUE;

  @Option(
      names = "--period",
      paramLabel = "MS",
      description = "Time between samples (default: ${DEFAULT-VALUE}).")
  private int periodMillis = 1000;

  @Option(names = "--csv", description = "Print CSV in UTF-8, one row per channel and sample.")
  private boolean csv;

  @Override
  void run(PrintWriter out, PrintWriter err) throws IOException, InterruptedException {
    if (count < 1 || periodMillis < 1) {
      throw new IllegalArgumentException("--count and --period must be at least 1");
    }
    Duration period = Duration.ofMillis(periodMillis);
    try (Bus bus = finder.open(endpoint);
        Poller poller = Poller.start(bus)) {
      List<Watch> watches = new ArrayList<>();
      for (FoundDevice found : finder.scan(bus, err)) {
        found
            .facade(bus)
            .ifPresentOrElse(
                device -> watches.add(new Watch(found, device, poller, period)),
                () -> err.println("Leaving out " + found));
      }
      if (watches.isEmpty()) {
        throw new IOException("No device was identified. Try another --baud or --addresses 0-255.");
      }
      CSVPrinter printer =
          new CSVPrinter(out, CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get());
      if (csv) {
        printer.printRecord(
            "time", "device", "model", "name", "channel", "value", "unit", "quality");
      }
      for (long sample = 0; sample < count && !out.checkError(); sample++) {
        List<Watch.Row> rows = new ArrayList<>();
        for (Watch watch : watches) {
          rows.addAll(watch.next(bus.clock(), err));
        }
        if (csv) {
          printCsv(printer, rows);
        } else {
          printTable(out, rows);
        }
        if (watches.stream().allMatch(Watch::isFailing)) {
          bus.clock().sleep(period);
        }
      }
    }
  }

  private static void printCsv(CSVPrinter printer, List<Watch.Row> rows) throws IOException {
    for (Watch.Row row : rows) {
      // The apostrophe keeps a spreadsheet from running a name as a formula, or reading it as a
      // number.
      String name = row.device().name().map(text -> "'" + text).orElse("");
      printer.printRecord(
          row.time(),
          Finder.label(row.device()),
          row.model(),
          name,
          row.channel(),
          row.value(),
          row.unit(),
          row.quality());
    }
    printer.flush();
  }

  private static void printTable(PrintWriter out, List<Watch.Row> rows) {
    Table table = new Table("DEVICE", "MODEL", "CHANNEL", "VALUE", "UNIT", "QUALITY");
    for (Watch.Row row : rows) {
      table.add(
          Finder.label(row.device()),
          row.model(),
          Integer.toString(row.channel()),
          row.value(),
          row.unit(),
          row.quality());
    }
    // On a terminal, each table replaces the one before.
    out.print(CommandLine.Help.Ansi.AUTO.enabled() ? "\033[H\033[J" : "");
    out.println(rows.get(0).time());
    table.print(out);
    out.println();
  }
}
