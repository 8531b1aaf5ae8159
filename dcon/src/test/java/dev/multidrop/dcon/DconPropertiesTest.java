package dev.multidrop.dcon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.spi.Exchange;
import dev.multidrop.core.spi.Verdict;
import dev.multidrop.fixtures.Flips;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;

class DconPropertiesTest {
  private static Exchange<String> exchange(int address, Checksum checksum, String data) {
    ReplyShape shape = ReplyShape.addressed('!', data.length(), data.length());
    return DconCodec.exchange(address, checksum, DconCommand.read("$AA2", shape, text -> text));
  }

  private static Bytes reply(int address, Checksum checksum, String data) {
    return DconCodec.encode("!" + DconCodec.hex(address) + data, checksum);
  }

  @Provide
  Arbitrary<String> data() {
    return Arbitraries.strings().withChars("0123456789ABCDEF+-. ").ofMaxLength(60);
  }

  @Property(seed = "1")
  void anyPrintableLineRoundTrips(
      @ForAll @CharRange(from = ' ', to = '~') @StringLength(min = 1, max = 253) String line,
      @ForAll Checksum checksum) {
    assertThat(DconCodec.decode(DconCodec.encode(line, checksum), checksum)).contains(line);
  }

  /** The decoders keep no state, so every split is covered by every prefix and by what follows. */
  @Property(seed = "2")
  void anySplitIntoChunksDecodesAlike(
      @ForAll @IntRange(max = 255) int address,
      @ForAll Checksum checksum,
      @ForAll("data") String data,
      @ForAll @Size(max = 9) byte[] following) {
    Exchange<String> exchange = exchange(address, checksum, data);
    Bytes reply = reply(address, checksum, data);
    Bytes command = exchange.request();

    for (int end = 1; end < reply.length(); end++) {
      assertThat(exchange.judge(reply.slice(0, end))).isInstanceOf(Verdict.NeedMore.class);
    }
    for (int end = 1; end < command.length(); end++) {
      assertThat(DconCodec.findCommand(command.slice(0, end))).isInstanceOf(Verdict.NeedMore.class);
    }
    assertThat(exchange.judge(reply.concat(Bytes.copyOf(following))))
        .isEqualTo(new Verdict.Reply<>(reply.length(), data));
    assertThat(DconCodec.findCommand(command.concat(Bytes.copyOf(following))))
        .isEqualTo(new Verdict.Reply<>(command.length(), command));
  }

  /** Lower-case hex is a dialect, so the case bit of a checksum's letter carries no information. */
  @Property(seed = "3")
  void noSingleBitErrorIsAcceptedUnderAChecksum(
      @ForAll @IntRange(max = 255) int address, @ForAll("data") String data) {
    Exchange<String> exchange = exchange(address, Checksum.ON, data);
    Bytes reply = reply(address, Checksum.ON, data);
    Bytes covered = reply.slice(0, reply.length() - 3);

    assertThat(Flips.of(reply))
        .filteredOn(
            bad -> !(bad.startsWith(covered) && bad.toText().equalsIgnoreCase(reply.toText())))
        .hasSizeGreaterThanOrEqualTo(8 * reply.length() - 2)
        .noneMatch(bad -> exchange.judge(bad) instanceof Verdict.Answer)
        .noneMatch(bad -> DconCodec.decode(bad, Checksum.ON).isPresent());
  }

  @Property(seed = "4", tries = 2000)
  void arbitraryBytesGiveOnlyDocumentedOutcomes(@ForAll @Size(min = 3, max = 300) byte[] bytes) {
    assertThatCode(() -> DconFuzzTarget.fuzzerTestOneInput(bytes)).doesNotThrowAnyException();
  }

  @Property(seed = "5", tries = 2000)
  void soDoLinesThatAreAlmostRight(
      @ForAll @Size(2) byte[] choice, @ForAll("almostRight") String line) {
    byte[] input = Bytes.copyOf(choice).concat(Bytes.ascii(line)).toArray();

    assertThatCode(() -> DconFuzzTarget.fuzzerTestOneInput(input)).doesNotThrowAnyException();
  }

  @Provide
  Arbitrary<String> almostRight() {
    return Arbitraries.strings().withChars("!>?$0011Aa+\r\n\0").ofMinLength(1).ofMaxLength(14);
  }
}
