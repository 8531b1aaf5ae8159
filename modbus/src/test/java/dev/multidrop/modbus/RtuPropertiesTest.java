package dev.multidrop.modbus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.spi.Ack;
import dev.multidrop.core.spi.Exchange;
import dev.multidrop.core.spi.Verdict;
import dev.multidrop.fixtures.Flips;
import dev.multidrop.modbus.request.MaskWriteRegister;
import dev.multidrop.modbus.request.ModbusRequest;
import dev.multidrop.modbus.request.ReadCoils;
import dev.multidrop.modbus.request.ReadDiscreteInputs;
import dev.multidrop.modbus.request.ReadHoldingRegisters;
import dev.multidrop.modbus.request.ReadInputRegisters;
import dev.multidrop.modbus.request.ReadWriteMultipleRegisters;
import dev.multidrop.modbus.request.WriteMultipleCoils;
import dev.multidrop.modbus.request.WriteMultipleRegisters;
import dev.multidrop.modbus.request.WriteSingleCoil;
import dev.multidrop.modbus.request.WriteSingleRegister;
import dev.multidrop.modbus.rtu.RtuCodec;
import dev.multidrop.modbus.rtu.RtuFrame;
import java.util.Random;
import java.util.function.Function;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Size;

class RtuPropertiesTest {
  /** A request to a unit, and a result that fits it. */
  record Case<R>(int unit, ModbusRequest<R> request, R result) {
    Exchange<R> exchange() {
      return RtuCodec.exchange(unit, request, request.repeat());
    }

    Bytes reply() {
      return new RtuFrame(unit, request.encodeReply(result)).encode();
    }
  }

  @Provide
  Arbitrary<Case<?>> cases() {
    return Arbitraries.randomValue(RtuPropertiesTest::anyCase);
  }

  private static Case<?> anyCase(Random random) {
    int unit = 1 + random.nextInt(247);
    int address = random.nextInt(63_000);
    int few = 1 + random.nextInt(121);
    int many = 1 + random.nextInt(1968);
    int word = random.nextInt(0x10000);
    Registers registers = Registers.of(random.ints(few, 0, 0x10000).toArray());
    byte[] packed = new byte[(many + 7) / 8];
    random.nextBytes(packed);
    Bits bits = Bits.ofBytes(Bytes.copyOf(packed), many);
    return switch (random.nextInt(10)) {
      case 0 -> new Case<>(unit, new ReadCoils(address, many), bits);
      case 1 -> new Case<>(unit, new ReadDiscreteInputs(address, many), bits);
      case 2 -> new Case<>(unit, new ReadHoldingRegisters(address, few), registers);
      case 3 -> new Case<>(unit, new ReadInputRegisters(address, few), registers);
      case 4 -> new Case<>(unit, new WriteSingleCoil(address, word % 2 == 0), Ack.DONE);
      case 5 -> new Case<>(unit, new WriteSingleRegister(address, word), Ack.DONE);
      case 6 -> new Case<>(unit, new WriteMultipleCoils(address, bits), Ack.DONE);
      case 7 -> new Case<>(unit, new WriteMultipleRegisters(address, registers), Ack.DONE);
      case 8 -> new Case<>(unit, new MaskWriteRegister(address, word, many), Ack.DONE);
      default ->
          new Case<>(
              unit, new ReadWriteMultipleRegisters(address, few, many, registers), registers);
    };
  }

  @Property(seed = "1")
  void requestsAndRepliesRoundTrip(@ForAll("cases") Case<?> given) {
    RtuFrame frame = RtuFrame.decode(given.exchange().request()).orElseThrow();

    assertThat(frame.unit()).isEqualTo(given.unit());
    assertThat(ModbusRequest.decode(frame.pdu())).contains(given.request());
    assertThat(given.exchange().judge(given.reply()))
        .isEqualTo(new Verdict.Reply<>(given.reply().length(), given.result()));
  }

  /** The decoders keep no state, so every split is covered by every prefix and by what follows. */
  @Property(seed = "2")
  void anySplitIntoChunksDecodesAlike(
      @ForAll("cases") Case<?> given, @ForAll @Size(max = 9) byte[] following) {
    assertDecidedByItsLastByte(given.reply(), following, given.exchange()::judge);
    assertDecidedByItsLastByte(given.reply(), following, RtuCodec.FRAMING::recognize);
    assertDecidedByItsLastByte(given.exchange().request(), following, RtuCodec::findRequest);
  }

  private static void assertDecidedByItsLastByte(
      Bytes frame, byte[] following, Function<Bytes, Verdict<?>> decoder) {
    for (int end = 1; end < frame.length(); end++) {
      assertThat(decoder.apply(frame.slice(0, end))).isInstanceOf(Verdict.NeedMore.class);
    }
    assertThat(decoder.apply(frame))
        .isInstanceOfAny(Verdict.Reply.class, Verdict.Foreign.class)
        .isEqualTo(decoder.apply(frame.concat(Bytes.copyOf(following))));
  }

  @Property(seed = "3", tries = 100)
  void noSingleBitErrorIsAccepted(@ForAll("cases") Case<?> given) {
    Exchange<?> exchange = given.exchange();

    assertThat(Flips.of(given.reply()))
        .noneMatch(bad -> exchange.judge(bad) instanceof Verdict.Answer);
    assertThat(Flips.of(exchange.request()))
        .noneMatch(bad -> RtuCodec.findRequest(bad) instanceof Verdict.Answer);
  }

  @Property(seed = "4", tries = 2000)
  void arbitraryBytesGiveOnlyDocumentedOutcomes(@ForAll @Size(min = 4, max = 300) byte[] bytes) {
    assertThatCode(() -> RtuFuzzTarget.fuzzerTestOneInput(bytes)).doesNotThrowAnyException();
  }
}
