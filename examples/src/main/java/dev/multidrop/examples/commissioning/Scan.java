package dev.multidrop.examples.commissioning;

import dev.multidrop.core.BusException;
import dev.multidrop.core.Transport;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.devices.scan.BusScan;
import dev.multidrop.devices.scan.FoundDevice;
import dev.multidrop.examples.cli.Endpoint;
import dev.multidrop.examples.cli.Example;
import dev.multidrop.examples.cli.Finder;
import dev.multidrop.examples.cli.Session;
import dev.multidrop.examples.cli.Table;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Lists what is on a line. */
@Command(name = "scan", description = "Lists the devices on a line. It only reads.")
public final class Scan extends Example {
  @Mixin private Endpoint endpoint = new Endpoint(100);
  @Mixin private Finder finder = new Finder();

  @Override
  protected void run(Session session) throws BusException {
    List<Transport> lines = endpoint.transports(session);
    String settings =
        lines.stream().map(line -> line.settings().toString()).collect(Collectors.joining(", "));
    Table table = new Table("DEVICE", "LINE", "CHECKSUM", "MODEL", "NAME", "FIRMWARE", "REMARK");
    for (FoundDevice device :
        finder.scan(BusScan.of(lines, endpoint.timeout()), settings, session)) {
      table.add(
          Finder.label(device),
          device.settings().toString(),
          device.checksum().map(Checksum::name).orElse("-"),
          Finder.model(device),
          device.name().orElse("-"),
          device.firmware().orElse("-"),
          device.remark());
    }
    table.print(session.out());
  }
}
