package dev.multidrop.devices.scan;

import dev.multidrop.core.BusException;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.dcon.DconCodec;
import dev.multidrop.dcon.DconCommand;
import dev.multidrop.dcon.DconCommands;
import dev.multidrop.dcon.DconConfiguration;
import dev.multidrop.dcon.ReplyShape;
import dev.multidrop.devices.ex9000.InputRange;
import dev.multidrop.devices.ex9000.RtdType;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Works out a DCON module's model from its type code and from which reads it answers. The name can
 * be changed, so it only decides between models that behave alike.
 */
final class DconIdentifier {
  private static final int DIGITAL_IO = 0x40;
  private static final int UPPER_CHANNELS = 0b111000;

  /** Not among the EX-9017's types, yet its manual gives it as the factory setting. */
  private static final int EX9017_FACTORY_TYPE = 0x05;

  /** What the models with a sensor type per channel put in TT: 00, or the EX-9015's parity. */
  private static final Set<Integer> PARITY_CODES = Set.of(0x00, 0x10, 0x11);

  private static final Pattern OTHER_MODEL_NUMBER =
      Pattern.compile("(?!9015|9017|903[36]|906[67])[4-9][0-9]{3}.*");

  private final DconClient client;

  DconIdentifier(DconClient client) {
    this.client = client;
  }

  Identity identify(DconConfiguration stored) throws BusException {
    Optional<String> name = ask(DconCommands.readName());
    Optional<String> firmware = ask(DconCommands.readFirmware());
    Identity identity =
        model(stored.typeCode(), name.orElse("")).named(name.orElse(null), firmware.orElse(null));
    return stored.address() == client.address()
        ? identity
        : identity.remarking(
            "in INIT mode; its stored address is " + DconCodec.hex(stored.address()));
  }

  private Identity model(int type, String name) throws BusException {
    if (OTHER_MODEL_NUMBER.matcher(name).matches()) {
      return Identity.unknown("its name is that of another model");
    }
    if (type == DIGITAL_IO) {
      return name.startsWith("9067") || name.startsWith("9066")
          ? Identity.of(Model.EX_9067D)
          : Identity.unknown("a digital I/O module whose name does not tell the model");
    }
    if (type == EX9017_FACTORY_TYPE && name.startsWith("9017")) {
      return Identity.of(Model.EX_9017).remarking("type 05 is no range; set one before reading");
    }
    if (Arrays.stream(InputRange.values()).anyMatch(range -> range.code() == type)) {
      return name.startsWith("9017") || (hasChannel(7) && !hasChannel(8) && typeOf(0).isEmpty())
          ? Identity.of(Model.EX_9017)
          : Identity.unknown("an analog module that does not answer as an EX-9017 does");
    }
    if ((isRtdType(type) || PARITY_CODES.contains(type))
        && typeOf(0).filter(DconIdentifier::isRtdType).isPresent()) {
      return perChannelRtd(type, name);
    }
    return isRtdType(type)
        ? plainRtd(name)
        : Identity.unknown("type " + DconCodec.hex(type) + " is none of ours");
  }

  private Identity perChannelRtd(int type, String name) throws BusException {
    if (typeOf(2).isPresent() && typeOf(3).isEmpty()) {
      return Identity.of(Model.EX_9033P);
    }
    if (typeOf(5).isEmpty() || typeOf(6).isPresent()) {
      return Identity.unknown("an RTD module with neither three nor six channels");
    }
    if (name.startsWith("9015") || (type != 0 && PARITY_CODES.contains(type))) {
      return Identity.of(Model.EX_9015);
    }
    return name.startsWith("9036")
        ? Identity.of(Model.EX_9036P)
        : Identity.unknown("an EX-9036P or EX-9015 whose name does not tell which");
  }

  /** A disabled channel may be refused like a missing one, so the mask and the name count too. */
  private Identity plainRtd(String name) throws BusException {
    if (hasChannel(5) || hasChannel(4) || hasChannel(3)) {
      return hasChannel(6)
          ? Identity.unknown("an RTD module with more than six channels")
          : Identity.of(Model.EX_9036);
    }
    int mask =
        ask(DconCommand.read("$AA6", ReplyShape.addressed('!', 2, 2), DconCodec::parseHex))
            .orElse(0);
    return name.startsWith("9033") || ((mask & UPPER_CHANNELS) != 0 && hasChannel(2))
        ? Identity.of(Model.EX_9033)
        : Identity.unknown("an EX-9033, or an EX-9036 with channels 3 to 5 disabled");
  }

  private static boolean isRtdType(int type) {
    return Arrays.stream(RtdType.values()).anyMatch(sensor -> sensor.code() == type);
  }

  private boolean hasChannel(int channel) throws BusException {
    return ask(DconCommand.read("#AA" + channel, ReplyShape.unaddressed('>', 4, 7), value -> value))
        .isPresent();
  }

  private Optional<Integer> typeOf(int channel) throws BusException {
    return ask(
        DconCommand.read(
            "$AA8C" + channel,
            ReplyShape.addressed('!', 5, 5),
            data -> DconCodec.parseHex(data.substring(3))));
  }

  private <T> Optional<T> ask(DconCommand<T> read) throws BusException {
    return Questions.ask(() -> client.execute(read.neverRepeated()));
  }
}
