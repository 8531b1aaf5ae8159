package dev.multidrop.examples.monitor;

import dev.multidrop.examples.cli.Finder;
import dev.multidrop.examples.cli.Screen;
import dev.multidrop.examples.cli.Table;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** One way of printing samples. */
interface View {
  void show(List<Grid.Section> devices, long sample) throws IOException;

  /** Returns CSV with a row for each channel and sample. */
  static View csv(PrintWriter out) throws IOException {
    CSVPrinter printer =
        new CSVPrinter(out, CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get());
    printer.printRecord("time", "device", "model", "name", "channel", "value", "unit", "quality");
    return (devices, sample) -> {
      for (Watch.Row row : rows(devices)) {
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
    };
  }

  /** Returns a table for each sample, for a file or a pipe. */
  static View list(PrintWriter out) {
    return (devices, sample) -> {
      Table table = new Table("DEVICE", "MODEL", "CHANNEL", "VALUE", "UNIT", "QUALITY");
      for (Watch.Row row : rows(devices)) {
        table.add(
            Finder.label(row.device()),
            row.model(),
            Integer.toString(row.channel()),
            row.value(),
            row.unit(),
            row.quality());
      }
      out.println(devices.get(0).rows().get(0).time());
      table.print(out);
      out.println();
    };
  }

  /** Returns one table that is drawn over itself. Clearing the screen first would flicker. */
  static View inPlace(PrintWriter out, Screen screen) {
    return (devices, sample) -> {
      // At first, what the screen holds is scrolled away, so that the scan's messages are kept.
      Screen.Size size = screen.size();
      StringBuilder frame = new StringBuilder("\n".repeat(sample == 0 ? size.rows() - 1 : 0));
      frame.append("\033[H");
      Grid.page(devices, size, sample).forEach(line -> frame.append(line).append("\033[K\n"));
      out.print(frame.append("\033[J"));
      out.flush();
    };
  }

  private static List<Watch.Row> rows(List<Grid.Section> devices) {
    return devices.stream().flatMap(device -> device.rows().stream()).toList();
  }
}
