package dev.multidrop.examples.check;

import static dev.multidrop.examples.check.Finding.Result.CONFIRMED;
import static dev.multidrop.examples.check.Finding.Result.UNTESTED;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconCodec;
import dev.multidrop.devices.ex9000.BaudRate;
import dev.multidrop.devices.scan.FoundDevice;
import dev.multidrop.devices.scan.Model;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Tests what is assumed of every DCON module, and of the relay modules. It never sends {@code $AA4}
 * or {@code $AA5}, for each clears a flag.
 */
final class DconExperiments {
  private static final int TRIPPED = 0x04;

  private final boolean ownsPort;
  private final FoundDevice device;
  private final Evidence evidence;
  private final DconQuestions module;

  DconExperiments(Bus bus, boolean ownsPort, FoundDevice device, Evidence evidence) {
    this.ownsPort = ownsPort;
    this.device = device;
    this.evidence = evidence;
    module = new DconQuestions(bus, device);
  }

  void run() throws BusException {
    // What another maker's module does says nothing of ours.
    if (device.model().isEmpty()) {
      return;
    }
    if (device.checksum().orElseThrow() == Checksum.ON) {
      evidence.test(Assumption.DCON_CHECKSUM, this::checksum);
    }
    if (device.address() == 0) {
      evidence.test(Assumption.DCON_INIT_ADDRESS, this::initAddress);
    } else {
      evidence.test(Assumption.DCON_BAUD_CODE, this::baudCode);
    }
    evidence.test(Assumption.DCON_PROTOCOL_REPLY, this::protocolReply);
    if (device.model().get() == Model.EX_9067D) {
      evidence.test(Assumption.DCON_WATCHDOG_STATUS, this::watchdogStatus);
      evidence.test(Assumption.RELAY_REPLIES, this::relayReplies);
    }
  }

  private void checksum() throws BusException {
    module.configuration();
    evidence.found(CONFIRMED, "It accepts that checksum, and its reply carries the same kind.");
  }

  private void initAddress() throws BusException {
    int stored = module.configuration().address();
    String from = module.reply("$AAM").substring(0, 3);
    if (stored == 0 && from.equals("!00")) {
      evidence.found(UNTESTED, "It says 00, and so is at 00 or has the form INIT_REPLY_FROM_00.");
    } else {
      evidence.otherForm(
          stored != 0 && from.equals("!" + DconCodec.hex(stored)),
          "INIT_REPLIES_FROM_STORED_ADDRESS");
      evidence.found(
          Finding.Result.of(from.equals("!00")),
          "It listens at 00, and has the address " + DconCodec.hex(stored) + " stored.");
    }
  }

  private void baudCode() throws BusException {
    int code = module.configuration().baudCode();
    int line = device.settings().baudRate();
    Optional<Integer> meant =
        Arrays.stream(BaudRate.values())
            .filter(rate -> rate.code() == (code & 0x3F))
            .map(BaudRate::bitsPerSecond)
            .findFirst();
    String seen =
        "CC is " + DconCodec.hex(code) + meant.map(rate -> ", for " + rate + " baud").orElse("");
    if (meant.isPresent() && meant.get() != line && !ownsPort) {
      evidence.found(UNTESTED, seen + ". Give the server's baud rate with --baud.");
    } else {
      evidence.found(
          Finding.Result.of(meant.orElse(0) == line), seen + ", and it answers at " + line + ".");
    }
  }

  private void protocolReply() throws BusException {
    Optional<String> digits = Evidence.ask(() -> module.data("$AAP"));
    if (digits.isPresent()) {
      // Outside INIT mode the stored protocol is the one in use.
      boolean fits = digits.get().matches(device.address() == 0 ? "1?[01]" : "1?0");
      evidence.otherForm(fits && digits.get().length() == 1, "SHORT_PROTOCOL_REPLY");
      evidence.found(Finding.Result.of(fits), "It speaks DCON, and answers " + digits.get() + ".");
    }
  }

  /** A tripped module holds its relays at their safe value. */
  private void watchdogStatus() throws BusException {
    String status = module.data("~AA0");
    if (!status.matches("\\p{XDigit}{2}")) {
      evidence.found(Finding.Result.CONTRADICTED, "The status is not two hex digits.");
      return;
    }
    int bits = DconCodec.parseHex(status);
    evidence.otherForm((bits & 0x80) != 0, "WATCHDOG_ENABLED_IN_BIT_7");
    if ((bits & TRIPPED) == 0) {
      evidence.found(UNTESTED, "The bit is clear. Check again after a trip.");
      return;
    }
    boolean safe = module.reply("$AA6").regionMatches(true, 1, module.data("~AA4S"), 0, 2);
    evidence.found(
        Finding.Result.of(safe),
        "The bit is set, and the relays are " + (safe ? "" : "not ") + "at their safe value.");
  }

  private void relayReplies() throws BusException {
    String outputs = module.reply("$AA6");
    List<String> stored = List.of(module.data("~AA4S"), module.data("~AA4P"));
    boolean zeros =
        outputs.matches("!\\p{XDigit}{2}0000")
            && stored.stream().allMatch(value -> value.matches("\\p{XDigit}{2}(00)?"));
    evidence.otherForm(stored.get(0).length() == 2, "SHORT_STORED_VALUE");
    evidence.found(
        Finding.Result.of(zeros),
        (zeros ? "Only zeros follow" : "Something else follows") + " the relays' byte.");
  }
}
