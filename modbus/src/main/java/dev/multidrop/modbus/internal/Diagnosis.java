package dev.multidrop.modbus.internal;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.spi.Verdict;
import java.util.List;
import java.util.Optional;

/**
 * Words what came in place of a reply. There is one rule: find a frame with a valid check, in any
 * framing, and read it as the reply; whatever keeps it from being one is the cause.
 */
final class Diagnosis {
  private static final ModbusFraming TCP = new TcpFraming();
  private static final List<ModbusFraming> FRAMINGS =
      List.of(AsciiFraming.INSTANCE, RtuFraming.INSTANCE, TCP);

  private Diagnosis() {}

  static Optional<String> of(Bytes heard, ModbusExchange<?> request) {
    ModbusFraming own = request.framing();
    Optional<Adu> sound = own.findAnywhere(heard);
    if (sound.isPresent()) {
      return difference(sound.get(), request);
    }
    return otherFraming(heard, own)
        .or(() -> swappedCrc(heard, request))
        .or(() -> senselessHeader(heard, own));
  }

  private static Optional<String> difference(Adu adu, ModbusExchange<?> request) {
    return request.read(adu, 0) instanceof Verdict.Misfit<?> misfit
        ? Optional.of("a sound frame came that does not fit: " + misfit.reason())
        : Optional.empty();
  }

  private static Optional<String> otherFraming(Bytes heard, ModbusFraming own) {
    return FRAMINGS.stream()
        .filter(
            other -> !other.title().equals(own.title()) && other.findAnywhere(heard).isPresent())
        .findFirst()
        .map(
            other ->
                "a sound "
                    + other.title()
                    + " frame came, but the bus speaks "
                    + own.title()
                    + "; "
                    + other.howToUse());
  }

  private static Optional<String> swappedCrc(Bytes heard, ModbusExchange<?> request) {
    if (request.framing() != RtuFraming.INSTANCE) {
      return Optional.empty();
    }
    String swapped =
        "the two bytes of the reply's CRC are swapped. If the device always sends them so, use"
            + " ModbusClient.acceptingSwappedCrc()";
    return RtuFraming.INSTANCE
        .findAnywhere(heard, true)
        .flatMap(
            adu -> request.to().swappedCrc() ? difference(adu, request) : Optional.of(swapped));
  }

  private static Optional<String> senselessHeader(Bytes heard, ModbusFraming own) {
    return own.isNumbered() && TcpFraming.find(heard) instanceof Verdict.Noise
        ? Optional.of(
            "what came has no Modbus TCP header. " + otherServer(own).replaceFirst("\\.$", ""))
        : Optional.empty();
  }

  static String otherUnit(int sender, int asked) {
    return "it is from unit "
        + sender
        + ", not from unit "
        + asked
        + ". If the device answers so, as some do after an address change, use"
        + " ModbusClient.acceptingRepliesFrom("
        + sender
        + "); otherwise another device has answered late";
  }

  /** Returns a remark if a reply's length is not the one that was expected, or an empty string. */
  static String otherLength(Bytes pdu, Query<?> query) {
    return pdu.length() == query.longestReply()
        ? ""
        : ". It has "
            + (pdu.length() - 1)
            + " bytes after the function code, which ModbusClient.raw(function, data) returns as they"
            + " are";
  }

  static String otherServer(ModbusFraming own) {
    return own.isNumbered()
        ? "If the server passes the line's bytes unchanged, as in raw or RTU-over-TCP mode, use"
            + " TcpTransport, or an endpoint tcp://HOST:PORT."
        : "If the server speaks Modbus TCP, as is usual on port 502, " + TCP.howToUse() + ".";
  }
}
