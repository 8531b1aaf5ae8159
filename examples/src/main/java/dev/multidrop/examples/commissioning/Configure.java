package dev.multidrop.examples.commissioning;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.core.RefusedException;
import dev.multidrop.dcon.DconCodec;
import dev.multidrop.devices.DconModule;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.ex9000.ModuleConfiguration;
import dev.multidrop.devices.ex9000.Protocol;
import dev.multidrop.devices.scan.BusScan;
import dev.multidrop.devices.scan.FoundDevice;
import dev.multidrop.examples.cli.Endpoint;
import dev.multidrop.examples.cli.Example;
import dev.multidrop.examples.cli.Finder;
import dev.multidrop.examples.cli.Session;
import dev.multidrop.examples.cli.Table;
import dev.multidrop.examples.cli.Target;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Shows and changes the settings of an EX-9000 module. All checks come before the first change. */
@Command(
    name = "configure",
    description =
        "Shows or sets an EX-9000 module's address, baud rate, checksum, protocol and range.")
public final class Configure extends Example {
  private static final String ENTER_INIT =
      "Power the module off, set its INIT switch (or connect INIT* to GND), and power it on. Then"
          + " run configure with --init as its address, at 9600 baud.";

  @Mixin private Endpoint endpoint = new Endpoint(Endpoint.PATIENT);
  @Mixin private Target target = new Target();
  @Mixin private Wishes wishes = new Wishes();

  @Option(names = "--init", description = "The module that is in INIT mode, and so at address 0.")
  private boolean init;

  @Override
  protected void run(Session session) throws IOException {
    boolean changes = wishes.check();
    if (init == target.isGiven()) {
      throw new IllegalArgumentException("Name one module: --dcon ADDRESS, or --init.");
    }
    if (!init && target.protocol() != Protocol.DCON) {
      throw new IOException(speaksModbus("A module that speaks Modbus"));
    }
    int at = init ? 0 : target.address();
    FoundDevice found;
    Plan plan;
    try (Bus bus = endpoint.open(session)) {
      found = find(bus, at);
      if (!changes) {
        show(module(found, bus), found, session);
        return;
      }
      plan = plan(module(found, bus), found);
    }
    if (plan.moves()) {
      FreeAddress.require(plan.address(), plan.baudRate(), endpoint, session);
    }
    try (Bus bus = endpoint.open(session)) {
      DconModule module = module(found, bus);
      change(module, found, plan, session.out());
      show(module, found, session);
    }
  }

  private static String speaksModbus(String subject) {
    return subject + " can be configured only in INIT mode. " + ENTER_INIT;
  }

  private static FoundDevice find(Bus bus, int at) throws IOException {
    List<FoundDevice> found = BusScan.of(bus).only(Protocol.DCON).addresses(at, at).run();
    if (!found.isEmpty()) {
      return Finder.requireAlone(found);
    }
    if (at == 0) {
      throw new IOException("No module is in INIT mode at " + bus.settings() + ". " + ENTER_INIT);
    }
    String nothing =
        "Nothing answers as " + Finder.label(Protocol.DCON, at) + " at " + bus.settings();
    throw new IOException(
        BusScan.of(bus).only(Protocol.MODBUS_RTU).addresses(at, at).run().isEmpty()
            ? nothing + ". Look for the module with scan. INIT mode finds any module. " + ENTER_INIT
            : nothing + ", but Modbus " + at + " does. " + speaksModbus("A -M module on Modbus"));
  }

  /** The settings that all models share are the same on any facade. */
  private static DconModule module(FoundDevice found, Bus bus) {
    return found.facade(bus).orElse(null) instanceof DconModule module
        ? module
        : Ex9067D.dcon(bus, found.address(), found.checksum().orElseThrow());
  }

  /**
   * Where the module is to end up.
   *
   * @param moves whether it would then answer where it does not now
   * @param protocol the new protocol, if it is to change
   */
  private record Plan(int address, int baudRate, boolean moves, Optional<Protocol> protocol) {}

  private Plan plan(DconModule module, FoundDevice found) throws IOException {
    wishes.range().ifPresent(range -> range.on(module, found, wishes.channel()));
    ModuleConfiguration stored = module.configuration();
    boolean mayBeInit = found.address() == 0;
    List<String> needInit = new ArrayList<>();
    wishes
        .baudRate()
        .filter(rate -> rate != stored.baudRate())
        .ifPresent(x -> needInit.add("baud rate"));
    wishes
        .checksum()
        .filter(sum -> sum != stored.checksum())
        .ifPresent(x -> needInit.add("checksum"));
    wishes.protocol().filter(to -> to != Protocol.DCON).ifPresent(x -> needInit.add("protocol"));
    if (!mayBeInit && !needInit.isEmpty()) {
      throw new IOException(
          "Nothing was changed: a new "
              + String.join(" and ", needInit)
              + " needs INIT mode. "
              + ENTER_INIT);
    }
    if (stored.address() == 0 && wishes.address().isEmpty()) {
      throw new IOException(
          "Nothing was changed: the module gives its address as 0, and may be hiding the stored"
              + " one, which any change would replace. Add --set-address.");
    }
    int address = wishes.address().orElse(stored.address());
    Optional<Protocol> present = mayBeInit ? protocol(module) : Optional.of(Protocol.DCON);
    boolean modbus = wishes.protocol().or(() -> present).orElse(Protocol.DCON) != Protocol.DCON;
    if (modbus && present.isEmpty()) {
      throw new IOException("Nothing was changed: only -M models have Modbus, and this is none.");
    }
    if (modbus && (address < 1 || address > 247)) {
      throw new IllegalArgumentException("On Modbus the address is 1 to 247; not " + address + ".");
    }
    boolean relocates =
        wishes.address().isPresent()
            || wishes.baudRate().isPresent()
            || wishes.protocol().isPresent();
    int baudRate = wishes.baudRate().orElse(stored.baudRate()).bitsPerSecond();
    return new Plan(
        address,
        baudRate,
        relocates && address != found.address(),
        wishes.protocol().filter(to -> to != present.orElse(Protocol.DCON)));
  }

  /** Each change is reported when it is made, so that a failure shows how far it got. */
  private void change(DconModule module, FoundDevice found, Plan plan, PrintWriter out)
      throws BusException {
    // Some modules fall silent for a while after each of the other changes.
    if (plan.protocol().isPresent()) {
      module.setProtocol(plan.protocol().get());
      out.println("Set the protocol to " + Wishes.name(plan.protocol().get()) + ".");
    }
    if (wishes.address().isPresent()) {
      module.setAddress(plan.address());
      out.println("Set the address to " + plan.address() + ".");
    }
    if (wishes.range().isPresent()) {
      wishes.range().get().on(module, found, wishes.channel()).make();
      out.println("Set the range to " + wishes.range().get() + ".");
    }
    if (wishes.baudRate().isPresent()) {
      module.setBaudRate(wishes.baudRate().get());
      out.println("Set the baud rate to " + plan.baudRate() + ".");
    }
    if (wishes.checksum().isPresent()) {
      module.setChecksum(wishes.checksum().get());
      out.println("Set the checksum to " + wishes.checksum().get() + ".");
    }
  }

  /** Returns the protocol of the next power-on; empty on a model that has no choice. */
  private static Optional<Protocol> protocol(DconModule module) throws BusException {
    try {
      return Optional.of(module.protocol());
    } catch (NoReplyException | RefusedException noChoice) {
      return Optional.empty();
    }
  }

  private static void show(DconModule module, FoundDevice found, Session session)
      throws BusException {
    ModuleConfiguration stored = module.configuration();
    int address = stored.address();
    Table table = new Table("SETTING", "STORED");
    table.add("Model", Finder.model(found));
    table.add(
        "Address",
        address == 0
            ? "0, or hidden in INIT mode"
            : address + " (0x" + DconCodec.hex(address) + ")");
    table.add("Baud rate", Integer.toString(stored.baudRate().bitsPerSecond()));
    table.add("Checksum", stored.checksum().name());
    table.add("Protocol", Wishes.name(protocol(module).orElse(Protocol.DCON)));
    RangeChoice.describe(module, stored.typeCode(), table);
    table.print(session.out());
    if (module.address() == 0) {
      session
          .out()
          .println(
              "These settings take effect when the module leaves INIT mode: set the switch back,"
                  + " and power it off and on.");
    }
  }
}
