package dev.multidrop.devices.internal.ex9000;

import dev.multidrop.core.BusException;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.core.spi.Ack;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.dcon.DconCommand;
import dev.multidrop.dcon.DconCommands;
import dev.multidrop.dcon.DconConfiguration;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The way to one DCON module, which follows the module when its address changes. */
final class Connection {
  private static final int INIT_ADDRESS = 0;
  private static final int UNSTATED = -1;

  /** Exchanges that belong together. */
  interface Steps<T> {
    T run(DconClient client) throws BusException;
  }

  private final LayoutCache layouts;
  private volatile DconClient client;

  /** The address that was last stored through this connection. INIT mode may hide it. */
  private volatile int storedAddress = UNSTATED;

  Connection(DconClient client) {
    this.client = client;
    layouts = LayoutCache.of(client.bus());
  }

  DconClient client() {
    return client;
  }

  LayoutCache layouts() {
    return layouts;
  }

  <T> T execute(DconCommand<T> command) throws BusException {
    return client.execute(command);
  }

  /** Runs steps with the module reserved. */
  <T> T reserved(Steps<T> steps) throws BusException {
    while (true) {
      DconClient at = client;
      // Whoever held the reservation before may have moved the module.
      Optional<T> result =
          at.bus()
              .withDevice(
                  at.id(),
                  () ->
                      at.address() == client.address()
                          ? Optional.of(steps.run(at))
                          : Optional.empty());
      if (result.isPresent()) {
        return result.get();
      }
    }
  }

  /**
   * Runs steps that may change the module's settings, or show that they have changed. Whatever
   * their outcome, no reading is decoded by what was known before.
   */
  <T> T withSettings(Steps<T> steps) throws BusException {
    return reserved(
        at -> {
          try {
            return steps.run(at);
          } finally {
            layouts.forget(at.address());
          }
        });
  }

  <T> T executeSetting(DconCommand<T> command) throws BusException {
    return withSettings(at -> at.execute(command));
  }

  DconConfiguration configuration() throws BusException {
    return withSettings(Connection::readConfiguration);
  }

  static DconConfiguration readConfiguration(DconClient at) throws BusException {
    return at.execute(DconCommands.readConfiguration(at.address()));
  }

  /** Changes anything in the configuration but the address. */
  void reconfigure(UnaryOperator<DconConfiguration> change) throws BusException {
    withSettings(
        at -> {
          DconConfiguration present = readConfiguration(at);
          return write(at, addressToKeep(at, present), change.apply(present));
        });
  }

  private int addressToKeep(DconClient at, DconConfiguration present) throws BusException {
    if (present.address() != INIT_ADDRESS) {
      return present.address();
    }
    if (storedAddress == UNSTATED) {
      throw new BusException(
          at.id()
              + ": nothing was changed. A module in INIT mode may hide its stored address, which"
              + " this write would replace with 00. Call setAddress first, with 0 if the module is"
              + " meant to be at 00.",
          at.id(),
          false);
    }
    return storedAddress;
  }

  /** Changes the address, and follows the module unless it is in INIT mode. */
  void move(int address, UnaryOperator<DconConfiguration> writable) throws BusException {
    DconClient there = DconClient.of(client.bus(), address, client.checksum());
    withSettings(
        at -> {
          DconConfiguration present = readConfiguration(at);
          storedAddress = UNSTATED;
          try {
            write(at, address, writable.apply(present));
          } finally {
            layouts.forget(address);
          }
          storedAddress = address;
          if (address != at.address() && !isInInitMode(at, present)) {
            client = there;
          }
          return Ack.DONE;
        });
  }

  /** Called after an address change: only a module in INIT mode then still answers at 00. */
  private static boolean isInInitMode(DconClient at, DconConfiguration before) throws BusException {
    if (at.address() != INIT_ADDRESS || at.checksum() == Checksum.ON) {
      return false;
    }
    if (before.address() != INIT_ADDRESS) {
      return true;
    }
    try {
      readConfiguration(at);
      return true;
    } catch (NoReplyException moved) {
      return false;
    } catch (BusException e) {
      throw Failures.outcomeUnknown(
          at.id(), "the address was stored, but asking whether the module has left 00 failed", e);
    }
  }

  private static Ack write(DconClient at, int address, DconConfiguration rest) throws BusException {
    return at.execute(
        DconCommands.writeConfiguration(
            new DconConfiguration(address, rest.typeCode(), rest.baudCode(), rest.formatCode())));
  }
}
