package dev.multidrop.examples.access;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.OutputIgnoredException;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.ex9000.ChannelSet;
import dev.multidrop.devices.scan.FoundDevice;
import dev.multidrop.examples.cli.Endpoint;
import dev.multidrop.examples.cli.Example;
import dev.multidrop.examples.cli.Finder;
import dev.multidrop.examples.cli.Numbers;
import dev.multidrop.examples.cli.Session;
import dev.multidrop.examples.cli.Table;
import dev.multidrop.examples.cli.Target;
import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Shows and switches the relays of an EX-9067D. */
@Command(name = "relay", description = "Shows or switches the relays of an EX-9067D or EX-9066D.")
public final class Relay extends Example {
  private static final int DIGITAL_MODULE = 0x40;
  private static final Pattern MODEL_NUMBER = Pattern.compile("[4-9][0-9]{3}");

  @Mixin private Endpoint endpoint = new Endpoint(Endpoint.PATIENT);
  @Mixin private Target target = new Target();

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "CHANNEL",
      description = "0 to 6 for the terminals RL1 to RL7, or all. Without it, nothing is switched.")
  private @Nullable String channel;

  @Parameters(index = "2", arity = "0..1", paramLabel = "on|off", description = "The new state.")
  private @Nullable String state;

  @Option(names = "--clear-trip", description = "First clear a trip of the module's watchdog.")
  private boolean clearTrip;

  private interface Switching {
    void on(Ex9067D relays) throws BusException;
  }

  @Override
  protected void run(Session session) throws IOException {
    Switching switching = switching();
    target.address();
    try (Bus bus = endpoint.open(session)) {
      Ex9067D relays = relayModule(bus);
      if (clearTrip) {
        relays.watchdog().clearTrip();
      }
      switching.on(relays);
      ChannelSet on = relays.readAll();
      Table table = new Table("CHANNEL", "TERMINAL", "STATE");
      for (int i = 0; i < relays.channelCount(); i++) {
        table.add(Integer.toString(i), "RL" + (i + 1), on.contains(i) ? "on" : "off");
      }
      table.print(session.out());
    } catch (OutputIgnoredException e) {
      throw new IOException(e.getMessage() + " Here, run again with --clear-trip.", e);
    }
  }

  private Switching switching() {
    if (channel == null) {
      return relays -> {};
    }
    if (state == null) {
      throw new IllegalArgumentException("Give a channel and its new state, such as: 0 on");
    }
    boolean on = Numbers.onOrOff("The state", state);
    if (channel.equalsIgnoreCase("all")) {
      return relays -> relays.setAll(on ? ChannelSet.of(0, 1, 2, 3, 4, 5, 6) : ChannelSet.of());
    }
    int number = Numbers.whole("A channel", channel, 0, 6);
    return relays -> relays.set(number, on);
  }

  /** A mistyped address must not reach another device: to an MMC, coil 0 means "save". */
  private Ex9067D relayModule(Bus bus) throws IOException {
    FoundDevice found = target.identify(bus);
    if (found.facade(bus).orElse(null) instanceof Ex9067D relays) {
      return relays;
    }
    if (found.checksum().isPresent()
        && !MODEL_NUMBER.matcher(found.name().orElse("")).lookingAt()) {
      // A scan does not name the model of a relay module that has been renamed.
      Ex9067D.Dcon renamed = Ex9067D.dcon(bus, found.address(), found.checksum().get());
      if (renamed.configuration().typeCode() == DIGITAL_MODULE) {
        return renamed;
      }
    }
    throw new IOException(
        String.format(
            "%s (%s) does not answer as an EX-9067D does, so nothing was switched. For other"
                + " relays, use write --coil or raw.",
            Finder.label(found), Finder.model(found)));
  }
}
