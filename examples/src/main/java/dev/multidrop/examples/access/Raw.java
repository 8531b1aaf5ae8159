package dev.multidrop.examples.access;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.Bytes;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconBroadcast;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.dcon.DconCommand;
import dev.multidrop.devices.ex9000.Protocol;
import dev.multidrop.examples.cli.Endpoint;
import dev.multidrop.examples.cli.Example;
import dev.multidrop.examples.cli.Session;
import dev.multidrop.examples.cli.Target;
import dev.multidrop.modbus.ModbusClient;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Sends any request of either protocol, once. */
@Command(
    name = "raw",
    description = {
      "Sends one request of either protocol, and prints the reply.",
      "DCON: raw ENDPOINT '$$012'. Modbus: raw ENDPOINT --unit 5 03 0000 0001."
    })
public final class Raw extends Example {
  @Mixin private Endpoint endpoint = new Endpoint(Endpoint.PATIENT);
  @Mixin private Target target = new Target();

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "REQUEST",
      description = "A DCON command without checksum, or a Modbus function and its data in hex.")
  private List<String> words = new ArrayList<>();

  @Option(names = "--checksum", description = "Add DCON's checksum, and check the reply's.")
  private boolean withChecksum;

  @Option(names = "--no-reply", description = "Do not wait: the Modbus request gets no reply.")
  private boolean noReply;

  /** A request that has been checked. It yields what to print. */
  private interface Request {
    String send(Bus bus) throws BusException;
  }

  @Override
  protected void run(Session session) throws BusException {
    Request request = target.isGiven() && target.protocol() != Protocol.DCON ? modbus() : dcon();
    String reply;
    try (Bus bus = endpoint.open(session)) {
      reply = request.send(bus);
    }
    session.out().println(reply);
  }

  private Request modbus() {
    int unit = target.address();
    Bytes pdu = Bytes.EMPTY;
    for (String word : String.join(" ", words).strip().split("\\s+", -1)) {
      if (!word.matches("(?i)(0x)?([0-9A-F]{2})+")) {
        throw new IllegalArgumentException(
            "A Modbus request is pairs of hex digits, such as 03 0000 0001; not '" + word + "'.");
      }
      pdu = pdu.concat(Bytes.hex(word.replaceFirst("(?i)^0x", "")));
    }
    if (withChecksum) {
      throw new IllegalArgumentException("--checksum is for DCON. Modbus always has its check.");
    }
    int function = pdu.get(0);
    Bytes data = pdu.skip(1);
    return bus -> {
      ModbusClient device = ModbusClient.of(bus, unit);
      if (noReply) {
        device.rawWithoutReply(function, data);
        return "Sent.";
      }
      return Bytes.of(function).concat(device.raw(function, data)).toHex();
    };
  }

  private Request dcon() {
    String text = String.join(" ", words);
    Checksum checksum = withChecksum ? Checksum.ON : Checksum.OFF;
    if (noReply) {
      throw new IllegalArgumentException("--no-reply is for Modbus.");
    }
    if (text.matches("[~#]\\*\\*") && !target.isGiven()) {
      return bus -> {
        (text.startsWith("~") ? DconBroadcast.HOST_OK : DconBroadcast.SYNCHRONIZED_SAMPLING)
            .send(bus, checksum);
        return "Sent. A broadcast gets no reply.";
      };
    }
    if (!text.matches("[$#%@~^][0-9A-Fa-f]{2}.*")) {
      throw new IllegalArgumentException(
          "A DCON command begins with one of $ # % @ ~ ^ and its address in hex, as '$012' does;"
              + " not '"
              + text
              + "'. Put it in single quotes, or the shell changes it. For Modbus, give --unit.");
    }
    int address = address(text.substring(1, 3));
    DconCommand<String> command = DconCommand.raw(text.charAt(0) + "AA" + text.substring(3));
    return bus -> DconClient.of(bus, address, checksum).execute(command);
  }

  /**
   * The manuals write AA for any address, so those letters never go out as address 0xAA unasked.
   */
  private int address(String digits) {
    if (digits.equalsIgnoreCase("AA")) {
      if (!target.isGiven()) {
        throw new IllegalArgumentException("Say which address AA stands for, such as --dcon 1.");
      }
      return target.address();
    }
    int address = Integer.parseInt(digits, 16);
    if (target.isGiven() && target.address() != address) {
      throw new IllegalArgumentException("The command and --dcon give different addresses.");
    }
    return address;
  }
}
