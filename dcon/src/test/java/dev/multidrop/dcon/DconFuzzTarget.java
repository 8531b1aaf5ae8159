package dev.multidrop.dcon;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.spi.Exchange;
import dev.multidrop.core.spi.Verdict;
import dev.multidrop.fixtures.Verdicts;
import java.util.List;

/** What must hold for any bytes. A Jazzer target, and the body of a quick property. */
public final class DconFuzzTarget {
  private static final List<DconCommand<?>> COMMANDS =
      List.of(
          DconCommands.readConfiguration(0),
          DconCommands.readConfiguration(1),
          DconCommands.readName(),
          DconCommands.writeConfiguration(new DconConfiguration(0x10, 8, 6, 0)),
          DconCommand.write("~AA1"),
          DconCommand.output("@AA01"),
          DconCommand.raw("$AAX"),
          DconCommand.read("#AA", ReplyShape.unaddressed('>', 0, 56), data -> data),
          DconCommand.read("$AA4", ReplyShape.addressed('>', 1, 8), DconCodec::parseHex));

  private DconFuzzTarget() {}

  /** The first two bytes choose the command, and the rest is what arrives. */
  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length < 3) {
      return;
    }
    Bytes all = Bytes.copyOf(input);
    Checksum checksum = all.get(0) % 2 == 0 ? Checksum.OFF : Checksum.ON;
    Exchange<?> exchange =
        DconCodec.exchange(
            all.get(0) / 2 % 2, checksum, COMMANDS.get(all.get(1) % COMMANDS.size()));
    Bytes bytes = all.skip(2);
    check(exchange, checksum, bytes);
    // A fuzzer seldom finds a checksum, so also try its text as the inside of a sound frame.
    DconCodec.decode(bytes, Checksum.OFF)
        .filter(line -> line.length() <= 253)
        .ifPresent(line -> check(exchange, checksum, DconCodec.encode(line, checksum)));
  }

  private static void check(Exchange<?> exchange, Checksum checksum, Bytes bytes) {
    if (Verdicts.checked(exchange::judge, bytes) instanceof Verdict.Answer<?> answer) {
      Verdicts.require(
          DconCodec.decode(bytes.slice(0, answer.length()), checksum).isPresent(), bytes);
      Verdicts.require(answer.length() <= exchange.replyLength(), bytes);
    }
    Verdicts.checkedFraming(DconCodec.FRAMING, bytes);
    if (Verdicts.checked(DconCodec::findCommand, bytes) instanceof Verdict.Reply<Bytes> command) {
      Verdicts.require(DconCodec.decode(command.value(), Checksum.OFF).isPresent(), bytes);
    }
  }
}
