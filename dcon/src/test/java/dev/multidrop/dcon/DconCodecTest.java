package dev.multidrop.dcon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.spi.Ack;
import dev.multidrop.core.spi.Repeat;
import dev.multidrop.core.spi.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DconCodecTest {
  private static final DconCommand<String> ANALOG =
      DconCommand.read("#AA0", ReplyShape.unaddressed('>', 7, 7), data -> data);
  private static final DconCommand<Ack> OUTPUT = DconCommand.output("#AA1001");

  private static <T> Verdict<T> judge(DconCommand<T> command, Checksum checksum, String reply) {
    return DconCodec.exchange(1, checksum, command).judge(Bytes.ascii(reply));
  }

  @Test
  void theChecksumIsTheSumOfTheCharacters() {
    assertThat(DconCodec.exchange(1, Checksum.ON, DconCommands.readConfiguration(1)).request())
        .isEqualTo(Bytes.ascii("$012B7\r"));
    assertThat(DconCodec.encode("!01200600", Checksum.ON)).isEqualTo(Bytes.ascii("!01200600AA\r"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"!01200600AA\r", "!01200600aa\r"})
  void hexIsTakenInEitherCase(String reply) {
    assertThat(judge(DconCommands.readConfiguration(1), Checksum.ON, reply))
        .isEqualTo(new Verdict.Reply<>(12, new DconConfiguration(1, 0x20, 6, 0)));
  }

  @Test
  void aNewAddressIsConfirmedFromTheOldOrTheNewButRefusedFromTheOld() {
    DconCommand<Ack> move = DconCommands.writeConfiguration(new DconConfiguration(2, 0x24, 6, 0));

    assertThat(DconCodec.exchange(1, Checksum.OFF, move).request())
        .isEqualTo(Bytes.ascii("%0102240600\r"));
    assertThat(judge(move, Checksum.OFF, "!02\r")).isInstanceOf(Verdict.Reply.class);
    assertThat(judge(move, Checksum.OFF, "!01\r")).isInstanceOf(Verdict.Reply.class);
    assertThat(judge(move, Checksum.ON, "!0182\r")).isInstanceOf(Verdict.Reply.class);
    assertThat(judge(move, Checksum.ON, "!0283\r")).isInstanceOf(Verdict.Reply.class);
    assertThat(judge(move, Checksum.OFF, "!03\r")).isInstanceOf(Verdict.Noise.class);
    assertThat(judge(move, Checksum.OFF, "!029017\r")).isInstanceOf(Verdict.Noise.class);
    assertThat(judge(move, Checksum.OFF, "?02\r")).isInstanceOf(Verdict.Noise.class);
    assertThat(judge(move, Checksum.OFF, "?01\r").toString()).contains("INIT mode");
    assertThat(DconCodec.exchange(1, Checksum.OFF, move).repeat()).isEqualTo(Repeat.NEVER);
  }

  @Test
  void inInitModeTheConfigurationMayCarryTheStoredAddress() {
    assertThat(
            DconCodec.exchange(0, Checksum.OFF, DconCommands.readConfiguration(0))
                .judge(Bytes.ascii("!C5080A40\r")))
        .isEqualTo(new Verdict.Reply<>(10, new DconConfiguration(0xC5, 8, 0x0A, 0x40)));
  }

  @Test
  void anAddressChangeIsConfusableWithAPlainYesFromEitherAddress() {
    DconCommand<Ack> move = DconCommands.writeConfiguration(new DconConfiguration(2, 8, 6, 0));

    assertThat(confusable(move, 1, DconCommand.write("~AA1"))).isTrue();
    assertThat(confusable(move, 2, DconCommand.write("~AA1"))).isTrue();
    assertThat(confusable(move, 3, move)).as("both may be answered !02").isTrue();
    assertThat(confusable(move, 3, DconCommand.write("~AA1"))).isFalse();
    assertThat(confusable(move, 2, DconCommands.readName())).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"00", "02", "C5"})
  void inInitModeEveryReplyMayCarry00OrTheStoredAddress(String from) {
    DconCommand<Ack> move = DconCommands.writeConfiguration(new DconConfiguration(2, 8, 6, 0));

    assertThat(judgeAt00(move, "!" + from)).isInstanceOf(Verdict.Reply.class);
    assertThat(judgeAt00(move, "?" + from)).isInstanceOf(Verdict.Refused.class);
    assertThat(judgeAt00(DconCommands.readName(), "!" + from + "9017"))
        .isEqualTo(new Verdict.Reply<>(8, "9017"));
  }

  @Test
  void onlyInitModeExcusesAnotherAddress() {
    DconCommand<Ack> clear = DconCommand.write("~AA1");

    assertThat(judgeAt00(clear, "!G1")).isInstanceOf(Verdict.Noise.class);
    assertThat(DconCodec.exchange(0, Checksum.ON, clear).judge(Bytes.ascii("!0182\r")))
        .as("INIT mode has no checksum")
        .isInstanceOf(Verdict.Noise.class);
    assertThat(confusable(clear, 0, clear)).as("so module 01's yes could pass for it").isTrue();
  }

  private static <T> Verdict<T> judgeAt00(DconCommand<T> command, String line) {
    return DconCodec.exchange(0, Checksum.OFF, command).judge(Bytes.ascii(line + "\r"));
  }

  @Test
  void anOutputIsDoneInvalidOrIgnored() {
    assertThat(judge(OUTPUT, Checksum.OFF, ">\r")).isInstanceOf(Verdict.Reply.class);
    assertThat(judge(OUTPUT, Checksum.OFF, "?\r")).isInstanceOf(Verdict.Refused.class);
    assertThat(judge(OUTPUT, Checksum.OFF, "!\r")).isInstanceOf(Verdict.Ignored.class);
    assertThat(judge(OUTPUT, Checksum.ON, "!21\r")).isInstanceOf(Verdict.Ignored.class);
    assertThat(judge(OUTPUT, Checksum.OFF, ">+02.635\r")).isInstanceOf(Verdict.Noise.class);
  }

  @Test
  void anotherModulesReplyOrRefusalIsNotOurs() {
    assertThat(judge(DconCommands.readName(), Checksum.OFF, "!029017\r"))
        .isInstanceOf(Verdict.Noise.class);
    assertThat(judge(DconCommands.readName(), Checksum.OFF, "?02\r"))
        .isInstanceOf(Verdict.Noise.class);
  }

  @Test
  void aNameMayHoldALeadButNotAWholeNewReply() {
    assertThat(judge(DconCommands.readName(), Checksum.OFF, "!01A>B?\r"))
        .isEqualTo(new Verdict.Reply<>(8, "A>B?"));
    assertThat(judge(DconCommands.readName(), Checksum.OFF, "!0190!019017\r"))
        .isInstanceOf(Verdict.Noise.class);
    assertThat(judge(DconCommands.readName(), Checksum.OFF, "!01!019017\r"))
        .isInstanceOf(Verdict.Noise.class);
  }

  @Test
  void aChecksumAtOneEndOnlyIsSuggested() {
    assertThat(judge(DconCommands.readConfiguration(1), Checksum.OFF, "!01200600AA\r").toString())
        .contains("checksum seems to be on");
    assertThat(judge(DconCommands.readConfiguration(1), Checksum.ON, "!01200600\r").toString())
        .contains("checksum may be off");
  }

  @Test
  void repliesAreConfusableExactlyWhereTheirLinesCouldBeTheSame() {
    DconCommand<String> relays =
        DconCommand.read("$AA6", ReplyShape.unaddressed('!', 6, 6), data -> data);

    assertThat(confusable(ANALOG, 2, ANALOG)).isTrue();
    assertThat(confusable(OUTPUT, 2, OUTPUT)).isTrue();
    assertThat(confusable(relays, 0x0F, DconCommands.readName())).isTrue();
    assertThat(confusable(ANALOG, 1, DconCommands.readName())).as("the same refusal").isTrue();
    assertThat(confusable(DconCommand.raw("$AAX"), 2, ANALOG)).isTrue();
    assertThat(confusable(ANALOG, 2, OUTPUT)).isFalse();
    assertThat(confusable(DconCommands.readName(), 2, DconCommands.readName())).isFalse();
    assertThat(
            DconCodec.exchange(1, Checksum.ON, OUTPUT)
                .isConfusableWith(
                    DconCodec.exchange(0x21, Checksum.OFF, DconCommand.write("~AA1"))))
        .as("an ignored output with its checksum is also module 21's plain yes")
        .isTrue();
  }

  private static boolean confusable(DconCommand<?> toOne, int address, DconCommand<?> other) {
    return DconCodec.exchange(1, Checksum.OFF, toOne)
        .isConfusableWith(DconCodec.exchange(address, Checksum.OFF, other));
  }

  @ParameterizedTest
  @ValueSource(strings = {"A\r@01FF", "Öfen", "", "TOOLONG", "A>"})
  void aNameThatWouldBreakTheFrameIsRefused(String name) {
    assertThatIllegalArgumentException().isThrownBy(() -> DconCommands.writeName(name, 6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"$012", "AA2", "$A", "$AA2\r"})
  void aCommandMustHaveALeadAndThePlaceForItsAddress(String text) {
    assertThatIllegalArgumentException().isThrownBy(() -> DconCommand.raw(text));
  }
}
