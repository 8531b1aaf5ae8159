package dev.multidrop.examples.check;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.devices.ex9000.Protocol;
import dev.multidrop.devices.scan.FoundDevice;
import dev.multidrop.devices.scan.Model;
import dev.multidrop.examples.cli.Endpoint;
import dev.multidrop.examples.cli.Example;
import dev.multidrop.examples.cli.Finder;
import dev.multidrop.examples.cli.Session;
import dev.multidrop.modbus.ModbusClient;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Gathers the evidence that only real devices can give. */
@Command(
    name = "check",
    description =
        "Tests the library's assumptions against the devices on a line, and measures their error"
            + " rate and latency. It only reads.")
public final class CheckLine extends Example {
  @Mixin private Endpoint endpoint = new Endpoint(100);
  @Mixin private Finder finder = new Finder();

  @Option(
      names = "--reads",
      paramLabel = "N",
      description = "Reads of each device for its error rate (default: ${DEFAULT-VALUE}).")
  private int reads = 50;

  @Override
  protected void run(Session session) throws IOException {
    if (reads < 1) {
      throw new IllegalArgumentException("--reads must be at least 1");
    }
    try (Bus bus = finder.open(endpoint.builder(session))) {
      List<FoundDevice> found = finder.scan(bus, session);
      session
          .err()
          .println("Checking " + found.size() + (found.size() == 1 ? " device." : " devices."));
      check(bus, !endpoint.transport(session).isRemote(), found, reads, session.out());
    }
  }

  /** {@code ownsPort} says that the bus's settings are surely those of the wire. */
  static void check(Bus bus, boolean ownsPort, List<FoundDevice> found, int reads, PrintWriter out)
      throws BusException {
    List<Finding> findings = new ArrayList<>();
    List<Health> health = new ArrayList<>();
    for (FoundDevice device : found) {
      health.add(Health.measure(bus, device, reads));
      if (device.isLikelyAddressClash()) {
        continue;
      }
      Evidence evidence = new Evidence(bus, device);
      if (device.protocol() == Protocol.DCON) {
        new DconExperiments(bus, ownsPort, device, evidence).run();
        new InputExperiments(bus, device, evidence).run();
      } else {
        testModbus(ModbusClient.of(bus, device.address()), device, evidence);
      }
      findings.addAll(evidence.findings());
    }
    Report.printAssumptions(findings, out);
    out.println();
    Report.printHealth(health, !Health.isModbusTcp(bus), out);
  }

  private static void testModbus(ModbusClient unit, FoundDevice device, Evidence evidence)
      throws BusException {
    MmcSettingsExperiments settings = new MmcSettingsExperiments(unit, evidence);
    Model model = device.model().orElse(null);
    if (model == Model.EX_9067D) {
      new ModbusRelayExperiments(unit, evidence).run();
    } else if (model == Model.MMC || settings.isMmc()) {
      new MmcLiveExperiments(unit, settings.run(), evidence).run();
    }
  }
}
