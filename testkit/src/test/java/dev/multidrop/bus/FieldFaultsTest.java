package dev.multidrop.bus;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.multidrop.core.Bus;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.DamagedReplyException;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.core.RefusedException;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconBroadcast;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.dcon.DconCodec;
import dev.multidrop.dcon.DconCommands;
import dev.multidrop.dcon.DconConfiguration;
import dev.multidrop.fixtures.Await;
import dev.multidrop.fixtures.Rig;
import dev.multidrop.fixtures.Route;
import dev.multidrop.modbus.Bits;
import dev.multidrop.modbus.ModbusBroadcast;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.modbus.rtu.RtuCodec;
import dev.multidrop.testkit.ActiveFault;
import dev.multidrop.testkit.Fault;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.ScriptedDevice;
import dev.multidrop.testkit.SimulatedLine;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Faults that people report from real lines, each with its small input, on every route. */
class FieldFaultsTest {
  private static ScriptedDevice script(Rig rig) {
    return rig.line().add(new ScriptedDevice());
  }

  @ParameterizedTest
  @EnumSource(Route.class)
  void adapterEcho(Route route) throws IOException {
    try (Rig rig = route.open()) {
      script(rig)
          .expect(Bytes.hex("02 02 00 00 00 08 79 FF"), Bytes.hex("02 02 01 01 60 0C"))
          .expect("#010", ">+02.635");
      rig.line().inject(Fault.echo());

      assertThat(ModbusClient.of(rig.bus(), 2).readDiscreteInputs(0, 8))
          .hasToString("[1, 0, 0, 0, 0, 0, 0, 0]");
      assertThat(DconClient.of(rig.bus(), 1).execute(Frames.analogInput())).isEqualTo("+02.635");
      assertThat(rig.bus().statistics().values()).allMatch(counters -> counters.noiseBytes() == 0);
    }
  }

  @ParameterizedTest
  @EnumSource(Route.class)
  void echoOfAWriteToADeadDevice(Route route) throws IOException {
    try (Rig rig = route.open()) {
      script(rig).expect("#010", ">+02.635");
      rig.line().inject(Fault.echo());
      DconClient.of(rig.bus(), 1).execute(Frames.analogInput());

      NoReplyException error =
          catchThrowableOfType(
              NoReplyException.class, () -> ModbusClient.of(rig.bus(), 1).writeRegister(0x24, 1));

      assertThat(error.outcomeUnknown()).isTrue();
      assertThat(error)
          .hasMessageContainingAll(
              "Modbus device 1",
              "write 1 to the register at 0x0024",
              "received 01 06 00 24 00 01 08 01",
              "outcome is unknown",
              "echo");
    }
  }

  @ParameterizedTest
  @EnumSource(Route.class)
  void junkAtTurnaround(Route route) throws IOException {
    try (Rig rig = route.open()) {
      Bytes request = Bytes.hex("01 03 01 00 00 01 85 F6");
      ScriptedDevice device = script(rig);
      for (String shape : List.of("%s 00", "%s FF", "00 %s", "FF %s")) {
        device.expect(request, Bytes.hex(shape.replace("%s", "01 03 02 6D 60 94 FC")));
        assertThat(ModbusClient.of(rig.bus(), 1).readHoldingRegisters(0x100, 1).unsigned(0))
            .isEqualTo(0x6D60);
      }

      assertThat(rig.bus().statistics(RtuCodec.deviceId(1)).noiseBytes()).isEqualTo(4);
    }
  }

  @ParameterizedTest
  @EnumSource(Route.class)
  void replyInPieces(Route route) throws IOException {
    try (Rig rig = route.open()) {
      Registers values = Registers.of(IntStream.range(0, 32).toArray());
      rig.line().add(new RegisterMapDevice(1).setInputRegisters(0, values));
      script(rig).expect("#010", ">+02.635");

      ActiveFault pieces = rig.line().inject(Fault.split(32, ofMillis(35)));
      assertThat(ModbusClient.of(rig.bus(), 1).readInputRegisters(0, 32)).isEqualTo(values);
      pieces.remove();
      rig.line().inject(Fault.split(3, ofMillis(35)));
      assertThat(DconClient.of(rig.bus(), 1).execute(Frames.analogInput())).isEqualTo("+02.635");
    }
  }

  /** With an hour to wait, only the reply itself can end the call. */
  @ParameterizedTest
  @EnumSource(Route.class)
  void exceptionReply(Route route) throws IOException {
    try (Rig rig = route.open(bus -> bus.replyTimeout(Duration.ofHours(1)))) {
      script(rig)
          .expect(Bytes.hex("0A 01 04 A1 00 01 AC 63"), Bytes.hex("0A 81 02 B0 53"))
          .expect("#020", "?02");

      RefusedException error =
          catchThrowableOfType(
              RefusedException.class, () -> ModbusClient.of(rig.bus(), 10).readCoils(0x4A1, 1));

      assertThat(error.code()).hasValue(2);
      assertThat(error).hasMessageContaining("illegal data address");
      assertThatThrownBy(() -> DconClient.of(rig.bus(), 2).execute(Frames.analogInput()))
          .isInstanceOf(RefusedException.class);
      assertThat(rig.line().clock().nanoTime()).isLessThan(ofMillis(20).toNanos());
    }
  }

  @ParameterizedTest
  @EnumSource(Route.class)
  void moreDataThanAsked(Route route) throws IOException {
    try (Rig rig = route.open(bus -> bus.retries(0).lateReplyWindow(Duration.ZERO))) {
      Bytes request = Bytes.hex("01 03 07 EE 00 02 A5 4A");
      script(rig)
          .expect(request, Frames.carrying(1, Bytes.EMPTY, 6))
          .expect(request, Frames.rtu("01 03 04 0001 0002"));
      ModbusClient client = ModbusClient.of(rig.bus(), 1);

      assertThatThrownBy(() -> client.readHoldingRegisters(0x7EE, 2))
          .isInstanceOf(DamagedReplyException.class)
          .hasMessageContaining("byte count is 12 where 4 was asked for");
      assertThat(client.readHoldingRegisters(0x7EE, 2)).isEqualTo(Registers.of(1, 2));
    }
  }

  @ParameterizedTest
  @EnumSource(Route.class)
  void lateReplyWithoutAnAddress(Route route) throws IOException {
    try (Rig rig =
        route.open(
            bus -> bus.replyTimeout(ofMillis(300)).retries(0).lateReplyWindow(ofSeconds(30)))) {
      script(rig).expect("#010", ">+01.000").expect("#020", ">+02.000");
      rig.line().inject(Fault.delay(ofMillis(500)).once());

      assertThatThrownBy(() -> DconClient.of(rig.bus(), 1).execute(Frames.analogInput()))
          .isInstanceOf(NoReplyException.class);
      assertThat(DconClient.of(rig.bus(), 2).execute(Frames.analogInput())).isEqualTo("+02.000");
      assertThat(rig.bus().statistics(DconCodec.deviceId(1)).lateReplies()).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @EnumSource(Route.class)
  void someoneElsesReply(Route route) throws IOException {
    try (Rig rig = route.open()) {
      rig.line().add(new RegisterMapDevice(1).setInputRegisters(0, Registers.of(7)));
      script(rig).expect("$01M", "!019017");
      rig.line().inject(Fault.foreignFrame(Frames.rtu("09 04 02 0009")).once());
      assertThat(ModbusClient.of(rig.bus(), 1).readInputRegisters(0, 1).unsigned(0)).isEqualTo(7);
      rig.line().inject(Fault.foreignFrame(Bytes.ascii("!099067\r")).once());
      assertThat(DconClient.of(rig.bus(), 1).execute(DconCommands.readName())).isEqualTo("9017");

      assertThat(rig.bus().statistics().values())
          .allMatch(counters -> counters.foreignFrames() == 1);
    }
  }

  @ParameterizedTest
  @EnumSource(Route.class)
  void slowToListen(Route route) throws IOException {
    try (Rig rig =
        route.open(bus -> bus.replyTimeout(ofSeconds(1)).retries(0).frameGap(ofMillis(12)))) {
      rig.line().add(new RegisterMapDevice(1).setInputRegisters(0, Registers.of(7)));
      script(rig).whenever("#020", ">+02.000");
      rig.line().inject(Fault.slowToListen(ofMillis(10)));

      for (int i = 0; i < 3; i++) {
        assertThat(ModbusClient.of(rig.bus(), 1).readInputRegisters(0, 1).unsigned(0)).isEqualTo(7);
        assertThat(DconClient.of(rig.bus(), 2).execute(Frames.analogInput())).isEqualTo("+02.000");
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Route.class)
  void broadcastThenClose(Route route) throws IOException {
    try (Rig rig = route.open()) {
      RegisterMapDevice device =
          rig.line().add(new RegisterMapDevice(1).setHoldingRegisters(1, Registers.of(0)));

      DconBroadcast.HOST_OK.send(rig.bus(), Checksum.ON);
      ModbusBroadcast.of(rig.bus()).writeRegister(1, 3);
      rig.bus().close();

      Await.until("the broadcast arrives", () -> device.writeCount() == 1);
      assertThat(rig.line().traffic().requests())
          .containsExactly(Bytes.ascii("~**D2\r"), Bytes.hex("00 06 00 01 00 03 99 DA"));
    }
  }

  @ParameterizedTest
  @EnumSource(Route.class)
  void replyDialects(Route route) throws IOException {
    try (Rig rig = route.open()) {
      ScriptedDevice device = script(rig);
      for (String reply : List.of("!0a0d0a00\r", "!0A0D0A00\r\n", "\0!0A0D0A00\r", "!0A0D0A00\r")) {
        device.expect(Bytes.ascii("$0A2\r"), Bytes.ascii(reply));
        assertThat(DconClient.of(rig.bus(), 10).execute(DconCommands.readConfiguration(10)))
            .isEqualTo(new DconConfiguration(10, 13, 10, 0));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"de-DE", "tr-TR", "ar-EG-u-nu-arab", "hi-IN-u-nu-deva"})
  void locale(String tag) throws IOException {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag(tag));
    try (Rig rig = Route.MEMORY.open(bus -> bus.replyTimeout(Duration.ofNanos(2_500_000)))) {
      script(rig).expect("~1AOkiln", "!1a");
      DconClient.of(rig.bus(), 0x1A).execute(DconCommands.writeName("kiln", 6));

      assertThatThrownBy(() -> ModbusClient.of(rig.bus(), 12).readCoils(0x10, 2))
          .hasMessageStartingWith(
              "Modbus device 12, read 2 coils at 0x0010: no reply within 2.5 ms.");
      assertThat(rig.line().traffic().toString()).contains("0.000 ms -> \"~1AOkiln\\r\"");
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void wrongSettings() throws IOException {
    SimulatedLine line = SimulatedLine.withManualClock();
    line.add(
        new ScriptedDevice()
            .whenever("$012B7", "!01200600AA")
            .whenever(Bytes.ascii("$022\r"), Bytes.hex("F8 80 00 F8 78 80 F8")));
    line.add(new RegisterMapDevice(1).setCoils(0, Bits.of(true)));
    try (Bus bus = Bus.open(line);
        Bus tooFast = Bus.open(line.at(LineSettings.of(19_200)))) {
      assertThatThrownBy(() -> DconClient.of(bus, 1).execute(DconCommands.readConfiguration(1)))
          .hasMessageContainingAll("checksum is on", "Modbus mode");
      assertThatThrownBy(() -> DconClient.of(bus, 2).execute(DconCommands.readConfiguration(2)))
          .isInstanceOf(DamagedReplyException.class)
          .hasMessageContaining("wrong baud rate");
      assertThatThrownBy(() -> ModbusClient.of(tooFast, 1).readCoils(0, 1))
          .isInstanceOf(NoReplyException.class)
          .hasMessageContainingAll("baud rate", "19200 8N1");
    }
  }
}
