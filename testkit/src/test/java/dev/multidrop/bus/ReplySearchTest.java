package dev.multidrop.bus;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.DamagedReplyException;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.core.spi.Ack;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.dcon.DconCommand;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.Fault;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.ScriptedDevice;
import dev.multidrop.testkit.SimulatedLine;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bytes that are made to mislead the search for a reply. */
class ReplySearchTest extends OnASimulatedLine {
  private static final Bytes READ_ONE = Frames.rtu("01 03 0000 0001");
  private static final Bytes READ_EIGHT = Frames.rtu("01 03 0000 0008");
  private static final Bytes RIGHT = Frames.rtu("01 03 02 0007");
  private static final Bytes DECOY = Frames.rtu("01 03 02 0666");
  private static final Bytes REFUSAL = Frames.rtu("01 83 02");

  static IntStream pieceLengths() {
    return IntStream.rangeClosed(1, 21);
  }

  private Bus patientBus() throws BusException {
    return bus(builder -> builder.replyTimeout(ofSeconds(2)));
  }

  @ParameterizedTest
  @MethodSource("pieceLengths")
  void dataThatLooksLikeARefusalIsData(int piece) throws BusException {
    Bytes reply = Frames.carrying(1, REFUSAL, 8);
    device.expect(READ_EIGHT, reply);
    line.inject(Fault.split(piece, ofMillis(35)));

    assertThat(ModbusClient.of(patientBus(), 1).readHoldingRegisters(0, 8).toBytes())
        .isEqualTo(reply.slice(3, 19));
  }

  @ParameterizedTest
  @MethodSource("pieceLengths")
  void aReplyInsideSomeoneElsesDataIsNoReply(int piece) throws BusException {
    device.expect(READ_ONE, Frames.carrying(9, DECOY, 8).concat(RIGHT));
    line.inject(Fault.split(piece, ofMillis(35)));

    assertThat(read(patientBus(), 1, 0)).isEqualTo(7);
  }

  @Test
  void norIsItWhenThatFrameIsDamaged() throws BusException {
    Bytes sound = Frames.carrying(9, DECOY, 8);
    Bytes damaged = sound.slice(0, 20).concat(Bytes.of(sound.get(20) ^ 1));
    device.expect(READ_ONE, damaged.concat(RIGHT)).expect(READ_ONE, damaged);
    Bus bus = bus();

    assertThat(read(bus, 1, 0)).isEqualTo(7);
    assertThatThrownBy(() -> read(bus, 1, 0)).isInstanceOf(DamagedReplyException.class);
  }

  @Test
  void norIsItWhenThatFrameIsCutShortAndTheRealReplyFollows() throws BusException {
    device.expect(READ_ONE, RIGHT);
    line.inject(Fault.foreignFrame(Frames.carrying(9, DECOY, 40).slice(0, 14)));

    assertThat(read(bus(), 1, 0)).isEqualTo(7);
  }

  @Test
  void aDamagedReplyIsNotTakenForTheRefusalInItsData() throws BusException {
    Bytes sound = Frames.carrying(1, REFUSAL, 8);
    device.expect(READ_EIGHT, sound.slice(0, 20).concat(Bytes.of(sound.get(20) ^ 1)));

    assertThatThrownBy(() -> ModbusClient.of(bus(), 1).readHoldingRegisters(0, 8))
        .hasMessageContaining("CRC is wrong");
  }

  @Test
  void aCrcThatFitsAtAShorterLengthDoesNotEndTheReply() throws BusException {
    Bytes data = Frames.rtu("01 03 10 1234").skip(3);
    device.expect(READ_EIGHT, Frames.carrying(1, data, 8));
    line.inject(Fault.split(7, ofMillis(35)));

    assertThat(ModbusClient.of(bus(), 1).readHoldingRegisters(0, 8).unsigned(7)).isEqualTo(0x1111);
  }

  @Test
  void registersThatSpellADconReplyAreNotOne() throws BusException {
    Bus bus = bus();
    device
        .expect(READ_EIGHT, Frames.carrying(1, Bytes.ascii(">+66.666\r"), 8))
        .expect("#010", ">+01.000");
    line.inject(Fault.delay(ofMillis(250)).once());
    assertThatThrownBy(() -> ModbusClient.of(bus, 1).readHoldingRegisters(0, 8))
        .isInstanceOf(NoReplyException.class);
    line.inject(Fault.delay(ofMillis(100)));
    line.inject(Fault.foreignFrame(Frames.carrying(9, Bytes.ascii(">+55.555\r"), 8)));

    assertThat(DconClient.of(bus, 1).execute(Frames.analogInput())).isEqualTo("+01.000");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "01",
        "55",
        "01 03",
        "01 03 02",
        "01 03 02 00",
        "01 83",
        "55 03 FA",
        "01 03 FA",
        "09 10",
        "3E 21"
      })
  void junkThatBeginsLikeAFrameDoesNotHideTheReply(String junk) throws BusException {
    device.expect(READ_ONE, Bytes.hex(junk).concat(RIGHT));

    assertThat(read(bus(), 1, 0)).isEqualTo(7);
    assertThat(now()).isLessThan(TIMEOUT.dividedBy(2));
  }

  @Test
  void norDoesItWithATimeoutTooShortForTheSilenceThatUnmasksIt() throws BusException {
    addUnit(1);
    Bus bus = bus(builder -> builder.replyTimeout(ofMillis(10)));
    line.inject(Fault.junkBefore(Bytes.hex("05 03 F0")).once());

    for (int i = 0; i < 50; i++) {
      assertThat(read(bus, 1, 0)).isEqualTo(100);
    }
  }

  @Test
  void anyOneJunkByteCostsNoWaitingWhateverTheUnit() throws BusException {
    Bus bus = bus();
    for (int unit : new int[] {1, 2, 3, 4, 5, 6, 15, 16, 22, 23, 0x21, 0x83}) {
      line.add(new RegisterMapDevice(unit).setInputRegisters(0, Registers.of(unit)));
      for (int junk = 0; junk < 256; junk++) {
        line.clearFaults();
        line.inject(Fault.junkBefore(Bytes.of(junk)));
        line.inject(Fault.junkAfter(Bytes.of(junk)));
        assertThat(ModbusClient.of(bus, unit).readInputRegisters(0, 1).unsigned(0)).isEqualTo(unit);
      }
    }

    assertThat(bus.statistics().values())
        .allMatch(counters -> counters.maxLatency().toMillis() < 5);
    assertThat(now()).isLessThan(ofMillis(6).multipliedBy(12 * 256));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {">", "!", "?x", ">+66", "keep-alive", "Ready>\r\n", "Hello!\r\n", "\r\n", "$"})
  void textDoesNotHideADconReply(String junk) throws BusException {
    device.expect("#010", ">+01.000").expect("#011001", ">");
    line.inject(Fault.junkBefore(Bytes.ascii(junk)));
    DconClient client = DconClient.of(bus(), 1);

    assertThat(client.execute(Frames.analogInput())).isEqualTo("+01.000");
    assertThat(client.execute(DconCommand.output("#AA1001"))).isEqualTo(Ack.DONE);
    assertThat(now()).isLessThan(TIMEOUT);
  }

  @Test
  void aPromptDoesNotPassForASwitchedRelay() throws BusException {
    device.expect(Bytes.ascii("#011001\r"), Bytes.ascii("Ready>\r\n"));

    assertThat(
            catchThrowableOfType(
                    NoReplyException.class,
                    () -> DconClient.of(bus(), 1).execute(DconCommand.output("#AA1001")))
                .outcomeUnknown())
        .isTrue();
  }

  @Test
  void aDamagedReplyEndsTheCallWithoutTheTimeout() throws BusException {
    Bus bus = patientBus();
    device.expect(READ_ONE, Bytes.hex("01 03 02 0007 0000")).expect("#010B4", ">+01.00000");

    assertThatThrownBy(() -> read(bus, 1, 0))
        .isInstanceOf(DamagedReplyException.class)
        .hasMessageContaining("received 01 03 02 00 07 00 00");
    assertThatThrownBy(() -> DconClient.of(bus, 1, Checksum.ON).execute(Frames.analogInput()))
        .hasMessageContaining("checksum is wrong");
    assertThat(now()).isLessThan(ofMillis(150));
  }

  @Test
  void aReplyThatIsCutShortSaysSo() throws BusException {
    device.expect(READ_ONE, RIGHT.slice(0, 4));

    assertThatThrownBy(() -> read(bus(), 1, 0))
        .isInstanceOf(DamagedReplyException.class)
        .hasMessageContaining("cut short");
  }

  @Test
  void aForeignFrameDoesNotMoveTheDeadline() throws BusException {
    device.expect(READ_ONE, Frames.rtu("09 03 02 0009"));
    line.inject(Fault.delay(ofMillis(150)));

    assertThatThrownBy(() -> read(bus(), 1, 0)).isInstanceOf(NoReplyException.class);
    assertThat(now()).isBetween(TIMEOUT, TIMEOUT.plusMillis(4));
  }

  @Property(seed = "7", tries = 2000)
  void randomJunkOnBothSidesNeverChangesTheValue(
      @ForAll @Size(max = 12) byte[] before,
      @ForAll @Size(max = 12) byte[] after,
      @ForAll @IntRange(min = 1, max = 32) int piece)
      throws BusException {
    SimulatedLine fresh = SimulatedLine.withManualClock();
    fresh.add(
        new ScriptedDevice()
            .expect(READ_ONE, Bytes.copyOf(before).concat(RIGHT).concat(Bytes.copyOf(after))));
    fresh.inject(Fault.split(piece, ofMillis(5)));
    try (Bus bus = Bus.builder(fresh).retries(0).open()) {
      assertThat(read(bus, 1, 0)).isEqualTo(7);
    } catch (DamagedReplyException e) {
      // Junk may frame the reply as the data of a damaged frame, which takes junk on both sides.
      assertThat(before).hasSizeGreaterThanOrEqualTo(3);
      assertThat(after).isNotEmpty();
    }
  }
}
