package dev.multidrop.bus;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.Echo;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.core.RefusedException;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconBroadcast;
import dev.multidrop.modbus.ModbusBroadcast;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.modbus.rtu.RtuCodec;
import dev.multidrop.testkit.Fault;
import dev.multidrop.testkit.RegisterMapDevice;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EchoTest extends OnASimulatedLine {
  /** Its reply, for the value 0x000002C5, is the request and one zero byte. */
  private static final Bytes TREACHEROUS_READ = Bytes.hex("01 03 04 00 00 02 C5 3B");

  @Test
  void whileTheEchoIsUnknownAWriteWaitsForASecondCopyOnce() throws BusException {
    RegisterMapDevice unit = addUnit(1);
    ModbusClient client = ModbusClient.of(bus(), 1);

    client.writeRegister(0, 5);
    assertThat(now()).isGreaterThan(TIMEOUT);
    client.writeRegister(0, 6);

    assertThat(now()).isLessThan(TIMEOUT.plusMillis(15));
    assertThat(unit.writeCount()).isEqualTo(2);
  }

  @Test
  void aSecondCopyEndsThatWaitAndTeachesTheEcho() throws BusException {
    addUnit(1);
    line.inject(Fault.echo());
    Bus bus = bus();

    ModbusClient.of(bus, 1).maskWriteRegister(0, 0, 5);

    assertThat(now()).isLessThan(ofMillis(10));
    assertThatThrownBy(() -> ModbusClient.of(bus, 2).writeCoil(0, true))
        .isInstanceOf(NoReplyException.class);
  }

  @Test
  void aRefusalAfterTheEchoOfTheFirstWriteIsARefusal() throws BusException {
    addUnit(1);
    line.inject(Fault.echo());

    assertThatThrownBy(() -> ModbusClient.of(bus(), 1).writeRegister(9, 5))
        .isInstanceOf(RefusedException.class);
  }

  @Test
  void aReadTeachesThatThereIsNone() throws BusException {
    addUnit(1);
    Bus bus = bus();

    read(bus, 1, 0);
    ModbusClient.of(bus, 1).writeRegister(0, 5);

    assertThat(now()).isLessThan(ofMillis(15));
  }

  @Test
  void aDeclaredEchoProtectsEvenTheFirstWrite() throws BusException {
    line.inject(Fault.echo());

    assertThatThrownBy(
            () -> ModbusClient.of(bus(builder -> builder.echo(Echo.ON)), 1).writeRegister(0, 5))
        .isInstanceOf(NoReplyException.class);
  }

  @Test
  void anEchoThatIsRuledOutCostsNoWait() throws BusException {
    addUnit(1);

    ModbusClient.of(bus(builder -> builder.echo(Echo.OFF)), 1).writeRegister(0, 5);

    assertThat(now()).isLessThan(ofMillis(10));
  }

  @Test
  void oneExchangeWithoutItsEchoDoesNotUnlearnIt() throws BusException {
    addUnit(1);
    Bus bus = bus();
    line.inject(Fault.echo().once());
    read(bus, 1, 0);
    read(bus, 1, 0);
    line.inject(Fault.echo().once());

    assertThatThrownBy(() -> ModbusClient.of(bus, 2).writeRegister(0, 5))
        .isInstanceOf(NoReplyException.class);
  }

  @Test
  void threeCleanExchangesUnlearnTheEcho() throws BusException {
    RegisterMapDevice unit = addUnit(1);
    Bus bus = bus();
    line.inject(Fault.echo().once());
    for (int i = 0; i < 4; i++) {
      read(bus, 1, 0);
    }

    ModbusClient.of(bus, 1).writeRegister(0, 5);

    assertThat(unit.writeCount()).isEqualTo(1);
  }

  @Test
  void anEchoAndAStrayZeroAreNotTakenForAReply() throws BusException {
    device.expect(TREACHEROUS_READ, Bytes.of(0).concat(Frames.rtu("01 03 04 0001 0002")));
    device.expect(TREACHEROUS_READ, Bytes.of(0));
    line.inject(Fault.echo());

    assertThat(ModbusClient.of(bus(), 1).readHoldingRegisters(0x400, 2))
        .isEqualTo(Registers.of(1, 2));
    assertThatThrownBy(() -> ModbusClient.of(bus(), 1).readHoldingRegisters(0x400, 2))
        .hasMessageContaining("set Bus.Builder.echo");
  }

  @Test
  void butOnALineWithoutEchoThoseBytesAreTheReply() throws BusException {
    addUnit(1).setHoldingRegisters(0x400, Registers.of(0, 0x2C5));
    Bus bus = bus();
    read(bus, 1, 0);
    line.inject(Fault.split(1, ofMillis(1)));

    assertThat(ModbusClient.of(bus, 1).readHoldingRegisters(0x400, 2))
        .isEqualTo(Registers.of(0, 0x2C5));
    assertThat(line.traffic().replies().get(1)).isEqualTo(TREACHEROUS_READ.concat(Bytes.of(0)));
  }

  @Test
  void aLongReplyMayBeginWithItsRequest() throws BusException {
    Bytes request = Frames.rtu("01 03 1000 0008");
    Bytes reply = Frames.carrying(1, request.skip(3), 8);
    device.expect(request, reply);

    assertThat(ModbusClient.of(bus(), 1).readHoldingRegisters(0x1000, 8).toBytes())
        .isEqualTo(reply.slice(3, 19));
  }

  @Test
  void anEchoThatBeginsLikeTheReplyHidesNeitherItNorARefusal() throws BusException {
    RegisterMapDevice unit = addUnit(1);
    line.inject(Fault.echo());

    assertThatThrownBy(() -> ModbusClient.of(bus(), 1).readHoldingRegisters(0x1000, 8))
        .isInstanceOf(RefusedException.class);
    assertThatThrownBy(() -> ModbusClient.of(bus(), 2).readHoldingRegisters(0x1000, 8))
        .isInstanceOf(BusException.class);
    unit.setHoldingRegisters(0x1000, Registers.of(1, 2, 3, 4, 5, 6, 7, 8));
    assertThat(ModbusClient.of(bus(), 1).readHoldingRegisters(0x1000, 8).unsigned(7)).isEqualTo(8);
  }

  @Test
  void theEchoOfARequestThatIsASoundReplyIsNoValue() throws BusException {
    line.inject(Fault.echo());

    assertThatThrownBy(() -> ModbusClient.of(bus(), 1).readCoils(0x300, 24))
        .isInstanceOf(NoReplyException.class);
  }

  @ParameterizedTest(name = "the device answers: {0}")
  @ValueSource(booleans = {true, false})
  void suchAnEchoIsLearntLikeAnyOther(boolean answers) throws BusException {
    addUnit(answers ? 1 : 3).setHoldingRegisters(0x1000, Registers.of(7));
    line.inject(Fault.echo());
    Bus bus = bus();

    assertThat(catchThrowable(() -> read(bus, 1, 0x1000)) == null).isEqualTo(answers);

    assertThatThrownBy(() -> ModbusClient.of(bus, 2).writeRegister(0, 5))
        .isInstanceOf(NoReplyException.class);
  }

  @Test
  void aSecondCopyThatComesLateCorrectsTheAssumptionOfNoEcho() throws BusException {
    addUnit(1);
    line.inject(Fault.echo());
    line.inject(Fault.delay(ofMillis(300)).once());
    Bus bus = bus();
    ModbusClient.of(bus, 1).writeRegister(0, 5);
    line.advance(ofMillis(200));

    assertThatThrownBy(() -> ModbusClient.of(bus, 1).writeRegister(9, 5))
        .isInstanceOf(RefusedException.class);
  }

  @Test
  void thatAssumptionNeverMakesAnEchoAValue() throws BusException {
    line.inject(Fault.echo());
    Bus bus = bus();
    ModbusClient.of(bus, 1).writeRegister(0, 5);

    assertThatThrownBy(() -> ModbusClient.of(bus, 1).readCoils(0x300, 24))
        .isInstanceOf(NoReplyException.class);
  }

  @Test
  void theEchoOfARetryDoesNotPassForTheReplyThatItIsOwed() throws BusException {
    Bytes request = Frames.rtu("01 01 0300 0018");
    Bytes reply = Frames.rtu("01 01 03 111111");
    // A gateway that works in order: the retry's echo waits behind the first try's late reply.
    device.expect(request, request).expect(request, reply.concat(request));
    device.expect(Frames.rtu("01 01 0000 0018"), Frames.rtu("01 01 03 222222"));
    Bus bus = bus(builder -> builder.retries(1));

    assertThat(ModbusClient.of(bus, 1).readCoils(0x300, 24).toBytes())
        .isEqualTo(Bytes.hex("111111"));
    ModbusClient.of(bus, 1).readCoils(0, 24);

    assertThat(bus.statistics(RtuCodec.deviceId(1)).lateReplies()).isZero();
    assertThat(now()).isGreaterThan(TIMEOUT.multipliedBy(4));
  }

  @Test
  void writesInBetweenDoNotKeepAnEchoFromBeingUnlearnt() throws BusException {
    addUnit(1);
    Bus bus = bus();
    ModbusClient client = ModbusClient.of(bus, 1);
    line.inject(Fault.echo().once());
    for (int i = 0; i < 3; i++) {
      read(bus, 1, 0);
      assertThatThrownBy(() -> client.writeRegister(0, 5)).isInstanceOf(NoReplyException.class);
    }
    read(bus, 1, 0);

    assertThatCode(() -> client.writeRegister(0, 5)).doesNotThrowAnyException();
  }

  @Test
  void keepAliveTextAfterTheFirstWritesReplyIsNoSecondCopyButAGarbledRefusalMayBe()
      throws BusException {
    Bytes write = Frames.rtu("01 06 0000 0005");
    device
        .expect(write, write.concat(Bytes.ascii("keep-alive")))
        .expect(write, write.concat(Bytes.hex("41 86 02 C3 A1")));

    ModbusClient.of(bus(), 1).writeRegister(0, 5);
    assertThatThrownBy(() -> ModbusClient.of(bus(), 1).writeRegister(0, 5))
        .hasMessageContaining("set Bus.Builder.echo");
  }

  @Test
  void aWritesReplyMayBeTheStartOfItsRequest() throws BusException {
    int address =
        IntStream.range(0, 0xFFFF)
            .filter(at -> confirmation(at).get(6) == 2)
            .findFirst()
            .orElseThrow();
    Registers value = Registers.of(confirmation(address).get(7) << 8);
    RegisterMapDevice unit = addUnit(1).setHoldingRegisters(address, Registers.of(0));

    ModbusClient.of(bus(), 1).writeRegisters(address, value);
    assertThat(unit.writeCount()).isEqualTo(1);
    assertThat(line.traffic().requests().get(0).startsWith(confirmation(address))).isTrue();

    line.inject(Fault.echo());
    line.inject(Fault.dropRequest());
    assertThatThrownBy(() -> ModbusClient.of(bus(), 1).writeRegisters(address, value))
        .isInstanceOf(NoReplyException.class);
  }

  private static Bytes confirmation(int address) {
    return Frames.rtu(Bytes.of(1, 16, address >> 8, address & 0xFF, 0, 1));
  }

  @Test
  void theEchoOfABroadcastIsNeitherNoiseNorAReply() throws BusException {
    addUnit(1);
    line.inject(Fault.echo());
    Bus bus = bus();

    ModbusBroadcast.of(bus).writeRegister(0, 5);
    DconBroadcast.HOST_OK.send(bus, Checksum.OFF);

    assertThat(read(bus, 1, 0)).isEqualTo(5);
    assertThat(bus.statistics().values())
        .allMatch(counters -> counters.noiseBytes() + counters.foreignFrames() == 0);
  }
}
