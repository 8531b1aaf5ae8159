package dev.multidrop.examples.check;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.dcon.DconCommands;
import dev.multidrop.dcon.DconConfiguration;
import dev.multidrop.devices.scan.FoundDevice;

/** Reads from a DCON module that take its replies in whatever form they come. */
final class DconQuestions {
  private final DconClient client;

  DconQuestions(Bus bus, FoundDevice device) {
    client = DconClient.of(bus, device.address(), device.checksum().orElseThrow());
  }

  DconConfiguration configuration() throws BusException {
    return client.execute(DconCommands.readConfiguration(client.address()));
  }

  /**
   * Returns a whole reply. Without a checksum, noise could pass for another form of reply, so the
   * same one must come twice.
   */
  String reply(String read) throws BusException {
    String first = once(read);
    if (client.checksum() == Checksum.OFF && !once(read).equals(first)) {
      throw new BusException("Two replies to " + read + " differ.", client.id(), false);
    }
    return first;
  }

  /** Returns what follows the address in a reply. */
  String data(String read) throws BusException {
    String reply = reply(read);
    return reply.substring(Math.min(3, reply.length()));
  }

  /** Returns a reply that may change from one read to the next. */
  String once(String read) throws BusException {
    return client.raw(read);
  }
}
