package dev.multidrop.examples.cli;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bus;
import dev.multidrop.devices.ex9000.Protocol;
import dev.multidrop.devices.scan.BusScan;
import dev.multidrop.devices.scan.FoundDevice;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The one device that a command is for, on either protocol. */
public final class Target {
  @Option(names = "--unit", paramLabel = "N", description = "The address of a Modbus device.")
  private @Nullable String unit;

  @Option(
      names = "--dcon",
      paramLabel = "ADDRESS",
      description = "The address of a DCON module, such as 1 or 0x0A.")
  private @Nullable String dcon;

  public Target() {}

  public boolean isGiven() {
    return unit != null || dcon != null;
  }

  public Protocol protocol() {
    if ((unit == null) == (dcon == null)) {
      throw new IllegalArgumentException(
          "Name one device: --unit N for Modbus, or --dcon ADDRESS for DCON.");
    }
    return unit == null ? Protocol.DCON : Protocol.MODBUS_RTU;
  }

  public int address() {
    return Numbers.address(requireNonNull(protocol() == Protocol.DCON ? dcon : unit));
  }

  /** Finds out what the device is, and on DCON whether it uses a checksum. It only reads. */
  public FoundDevice identify(Bus bus) throws IOException {
    List<FoundDevice> found =
        BusScan.of(bus).only(protocol()).addresses(address(), address()).run();
    String label = Finder.label(protocol(), address());
    if (found.isEmpty()) {
      throw new IOException(
          "Nothing answers as " + label + " at " + bus.settings() + ". Look for it with scan.");
    }
    return Finder.requireAlone(found);
  }
}
