package dev.multidrop.bus;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.LinkDownException;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.core.OutputIgnoredException;
import dev.multidrop.core.RefusedException;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.dcon.DconCommand;
import dev.multidrop.modbus.Bits;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.modbus.rtu.RtuCodec;
import dev.multidrop.testkit.ActiveFault;
import dev.multidrop.testkit.Fault;
import dev.multidrop.testkit.RegisterMapDevice;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RetryTest extends OnASimulatedLine {
  static Stream<Fault> faults() {
    return Stream.of(
        Fault.dropRequest(),
        Fault.dropReply(),
        Fault.damage(),
        Fault.cutShort(2),
        Fault.addressClash(),
        Fault.unplugged(),
        Fault.babble(ofMillis(50)));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aReadIsRetriedOnceByDefault(Fault fault) throws BusException {
    addUnit(1);
    try (Bus bus = Bus.open(line)) {
      line.inject(fault.once());

      assertThat(read(bus, 1, 0)).isEqualTo(100);
      assertThat(bus.statistics(RtuCodec.deviceId(1)).retries()).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aWriteIsNotAndSaysThatItsOutcomeIsUnknown(Fault fault) throws BusException {
    addUnit(1);
    Bus bus = bus(builder -> builder.retries(3));
    line.inject(fault.once());

    BusException error =
        catchThrowableOfType(
            BusException.class, () -> ModbusClient.of(bus, 1).writeRegisters(0, Registers.of(5)));

    assertThat(error.outcomeUnknown()).isTrue();
    assertThat(error.device()).contains(RtuCodec.deviceId(1));
    assertThat(line.traffic().requests()).hasSize(1);
  }

  @Test
  void aWriteIsRetriedOnRequestButWhatMustNeverBeIsNot() throws BusException {
    RegisterMapDevice unit = addUnit(1);
    Bus bus = bus(builder -> builder.retries(1).retryWrites(true));
    line.inject(Fault.dropReply().once());
    ModbusClient.of(bus, 1).writeRegisters(0, Registers.of(5));
    assertThat(unit.writeCount()).isEqualTo(2);
    line.clearTraffic();
    line.inject(Fault.offline());

    assertThatThrownBy(() -> ModbusClient.of(bus, 1).withoutRetries().readCoils(0, 1))
        .isInstanceOf(NoReplyException.class);
    assertThatThrownBy(() -> ModbusClient.of(bus, 1).raw(65, Bytes.EMPTY, 1))
        .isInstanceOf(NoReplyException.class);
    assertThatThrownBy(() -> DconClient.of(bus, 1).raw("$AA5"))
        .isInstanceOf(NoReplyException.class);
    assertThat(line.traffic().requests()).hasSize(3);
  }

  @Test
  void aRefusalIsNotRetriedAndItsOutcomeIsKnown() throws BusException {
    addUnit(1);

    RefusedException error =
        catchThrowableOfType(
            RefusedException.class,
            () ->
                ModbusClient.of(bus(builder -> builder.retries(3).retryWrites(true)), 1)
                    .writeRegister(9, 1));

    assertThat(error.outcomeUnknown()).isFalse();
    assertThat(line.traffic().requests()).hasSize(1);
  }

  @Test
  void anIgnoredOutputSaysHowToRecover() throws BusException {
    device.expect("#021001", "!");

    assertThatThrownBy(() -> DconClient.of(bus(), 2).execute(DconCommand.output("#AA1001")))
        .isInstanceOf(OutputIgnoredException.class)
        .hasMessageContainingAll(
            "DCON device 02", "#021001", "watchdog has tripped", "clearTrip()");
  }

  @Test
  void whileTheLinkIsDownCallsFailAtOnceAndReopeningBacksOff() throws BusException {
    addUnit(1);
    Bus bus = bus();
    ActiveFault cable = line.inject(Fault.unplugged());
    for (int i = 0; i < 1000; i++) {
      assertThatThrownBy(() -> read(bus, 1, 0)).isInstanceOf(LinkDownException.class);
      line.advance(ofMillis(10));
    }
    assertThat(now()).isLessThan(ofSeconds(11));
    assertThat(cable.strikes()).isBetween(10L, 20L);
    assertThat(
            catchThrowableOfType(
                    LinkDownException.class, () -> ModbusClient.of(bus, 1).writeRegister(0, 1))
                .outcomeUnknown())
        .isFalse();

    cable.remove();
    line.advance(ofSeconds(1));

    assertThat(read(bus, 1, 0)).isEqualTo(100);
    assertThat(bus.linkLosses()).isEqualTo(1);
  }

  @Test
  void wireErrorsNeverReopenASerialPort() throws BusException {
    Bus bus = bus();
    for (int i = 0; i < 30; i++) {
      assertThatThrownBy(() -> read(bus, 1, 0)).isInstanceOf(NoReplyException.class);
    }

    assertThat(bus.linkLosses()).isZero();
  }

  @Test
  void aBadArgumentSendsNothingAndGivesTheRange() throws BusException {
    Bus bus = bus();
    ModbusClient client = ModbusClient.of(bus, 1);

    assertThatThrownBy(() -> ModbusClient.of(bus, 0)).hasMessageContaining("1..255");
    assertThatThrownBy(() -> DconClient.of(bus, 256)).hasMessageContaining("0..255");
    assertThatThrownBy(() -> client.readInputRegisters(0, 126)).hasMessageContaining("1..125");
    assertThatThrownBy(() -> client.readCoils(-1, 1)).hasMessageContaining("0..65535");
    assertThatThrownBy(() -> client.readCoils(65_535, 2)).hasMessageContaining("1..1");
    assertThatThrownBy(() -> client.writeRegister(0, 65_536)).hasMessageContaining("-32768..65535");
    assertThatThrownBy(() -> client.writeRegisters(0, Registers.of(new int[124])))
        .hasMessageContaining("1..123");
    assertThatThrownBy(() -> client.writeCoils(0, Bits.of())).hasMessageContaining("1..1968");
    assertThatThrownBy(() -> client.raw(128, Bytes.EMPTY, 0)).hasMessageContaining("1..127");
    assertThat(line.traffic().entries()).isEmpty();
  }
}
