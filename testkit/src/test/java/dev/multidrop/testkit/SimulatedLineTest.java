package dev.multidrop.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.DamagedReplyException;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.fixtures.Rig;
import dev.multidrop.fixtures.Route;
import dev.multidrop.modbus.Bits;
import dev.multidrop.modbus.ModbusBroadcast;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.modbus.rtu.RtuFrame;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SimulatedLineTest {
  private final SimulatedLine line = SimulatedLine.withManualClock();
  private final RegisterMapDevice one =
      line.add(new RegisterMapDevice(1).setCoils(0, Bits.of(true)));
  private Bus bus;

  @BeforeEach
  void open() throws BusException {
    bus = Bus.builder(line).retries(0).open();
  }

  @AfterEach
  void close() {
    bus.close();
  }

  /** Returns a character for each of some reads: a dot if it worked, and x if not. */
  private String outcomes(int unit, int reads) {
    return IntStream.range(0, reads)
        .mapToObj(
            i ->
                catchThrowable(() -> ModbusClient.of(bus, unit).readCoils(0, 1)) == null
                    ? "."
                    : "x")
        .collect(Collectors.joining());
  }

  @Test
  void aFaultStrikesOnceSeveralTimesOrUntilRemoved() {
    line.inject(Fault.dropReply().once());
    assertThat(outcomes(1, 2)).isEqualTo("x.");
    line.inject(Fault.dropRequest().times(2));
    assertThat(outcomes(1, 3)).isEqualTo("xx.");
    ActiveFault always = line.inject(Fault.damage().once().always());
    assertThat(outcomes(1, 3)).isEqualTo("xxx");
    always.remove();
    assertThat(outcomes(1, 1)).isEqualTo(".");
    assertThat(always.strikes()).isEqualTo(3);
  }

  @Test
  void aSeededRateRepeats() {
    Fault sometimes = Fault.dropReply().atRate(0.25, 42);
    ActiveFault first = line.inject(sometimes);
    String pattern = outcomes(1, 400);
    line.clearFaults();
    line.inject(sometimes);

    assertThat(outcomes(1, 400)).isEqualTo(pattern);
    assertThat(first.strikes()).isBetween(70L, 130L);
  }

  @Test
  void aDevicesFaultLeavesTheOthersAloneEvenInABroadcast() throws BusException {
    RegisterMapDevice two = line.add(new RegisterMapDevice(2).setCoils(0, Bits.of(true)));
    line.inject(one, Fault.offline());

    assertThat(outcomes(1, 1) + outcomes(2, 1)).isEqualTo("x.");
    ModbusBroadcast.of(bus).writeCoil(0, false);
    assertThat(List.of(one.writeCount(), two.writeCount())).containsExactly(0L, 1L);
  }

  @Test
  void twoDevicesOnOneAddressGarbleEachOther() {
    line.add(new RegisterMapDevice(1).setCoils(0, Bits.of(true)));

    assertThatThrownBy(() -> ModbusClient.of(bus, 1).readCoils(0, 1))
        .isInstanceOf(DamagedReplyException.class)
        .hasMessageContaining("two devices on one address");
  }

  @Test
  void theTrafficReadsAsATranscript() {
    line.inject(Fault.junkBefore(Bytes.of(0)));
    outcomes(1, 1);

    assertThat(line.traffic().toString().lines().map(String::strip))
        .containsExactly(
            "4.010 ms -> 01 01 00 00 00 01 FD CA  [junk before]",
            "21.635 ms <- 00 01 01 01 01 90 48");
  }

  @Test
  void theRegisterMapServesEveryFunctionAndRefusesTheRest() throws BusException {
    one.setDiscreteInputs(0, Bits.of(false, true))
        .setCoils(1, Bits.of(false))
        .setHoldingRegisters(0, Registers.of(0x12, 0));
    ModbusClient client = ModbusClient.of(bus, 1);

    client.writeCoils(0, Bits.of(false, true));
    client.maskWriteRegister(0, 0xF2, 0x25);

    assertThat(one.coils(0, 2)).isEqualTo(client.readDiscreteInputs(0, 2));
    assertThat(client.readWriteRegisters(0, 2, 1, Registers.of(9)))
        .isEqualTo(Registers.of(0x17, 9));
    assertThatThrownBy(() -> client.writeRegisters(1, Registers.of(1, 2)))
        .hasMessageContaining("exception 02");
    assertThatThrownBy(() -> client.raw(3, Bytes.hex("0000 0000"), 1))
        .hasMessageContaining("exception 03");
    assertThatThrownBy(() -> client.raw(65, Bytes.EMPTY, 1)).hasMessageContaining("exception 01");
    assertThat(one.holdingRegisters(1, 1)).isEqualTo(Registers.of(9));
  }

  @Test
  void aScriptIsPlayedInOrderAndSaysWhatIsMissing() throws BusException {
    ScriptedDevice script =
        line.add(new ScriptedDevice().expect("$05A", "!05a").expect("$05B", "!05b"));
    DconClient client = DconClient.of(bus, 5);

    assertThatThrownBy(() -> client.raw("$AAB")).isInstanceOf(NoReplyException.class);
    assertThat(client.raw("$AAA")).isEqualTo("!05a");
    assertThatThrownBy(script::verifyComplete).hasMessage("Still expecting [\"$05B\\r\"]");
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "PTY"})
  void aServedLinePassesOnAVendorsFrame(Route route) throws IOException {
    try (Rig rig = route.open()) {
      rig.line()
          .add(
              new ScriptedDevice()
                  .expect(
                      new RtuFrame(1, Bytes.of(65, 1)).encode(),
                      new RtuFrame(1, Bytes.of(65, 2)).encode()));

      assertThat(ModbusClient.of(rig.bus(), 1).raw(65, Bytes.of(1), 1)).isEqualTo(Bytes.of(2));
    }
  }

  @Test
  void aLineOnTheRealClockWorksToo() throws BusException {
    SimulatedLine real = SimulatedLine.withRealClock();
    real.add(new RegisterMapDevice(1).setCoils(0, Bits.of(true)));
    try (Bus onReal = Bus.open(real)) {
      assertThat(ModbusClient.of(onReal, 1).readCoils(0, 1)).isEqualTo(Bits.of(true));
      assertThat(onReal.clock()).isSameAs(LineClock.system());
    }
  }

  @Test
  void aDeviceBelongsToOneLine() {
    SimulatedLine other = SimulatedLine.withManualClock();

    assertThatThrownBy(() -> other.add(one)).hasMessageContaining("on a line already");
    assertThatThrownBy(() -> other.inject(one, Fault.offline()))
        .hasMessageContaining("not on this line");
  }
}
