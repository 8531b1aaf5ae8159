package dev.multidrop.examples;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.devices.scan.FoundDevice;
import dev.multidrop.devices.scan.Model;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Lists what is on a line. */
@Command(name = "scan", description = "Lists the devices on a line. It only reads.")
final class Scan extends Example {
  @Mixin private Endpoint endpoint = new Endpoint();
  @Mixin private Finder finder = new Finder();

  @Override
  void run(PrintWriter out, PrintWriter err) throws BusException {
    List<FoundDevice> found;
    try (Bus bus = finder.open(endpoint)) {
      found = finder.scan(bus, err);
    }
    Table table = new Table("DEVICE", "LINE", "CHECKSUM", "MODEL", "NAME", "FIRMWARE", "REMARK");
    for (FoundDevice device : found) {
      table.add(
          Finder.label(device),
          device.settings().toString(),
          device.checksum().map(Checksum::name).orElse("-"),
          device.model().map(Model::toString).orElse("unidentified"),
          device.name().orElse("-"),
          device.firmware().orElse("-"),
          device.remark());
    }
    table.print(out);
    if (found.isEmpty()) {
      err.println(
          "Nothing answered. Check the wiring, or try another --baud or --addresses 0-255.");
    }
  }
}
