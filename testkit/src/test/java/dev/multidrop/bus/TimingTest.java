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
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconBroadcast;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.modbus.ModbusBroadcast;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.ActiveFault;
import dev.multidrop.testkit.Fault;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.SimulatedLine;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class TimingTest extends OnASimulatedLine {
  private Duration timeOf(int entry) {
    return line.traffic().entries().get(entry).time();
  }

  private Duration between(int entry, int next) {
    return timeOf(next).minus(timeOf(entry));
  }

  @Test
  void modbusKeepsItsGapAfterAnyByteAndDconNeedsNone() throws BusException {
    addUnit(1);
    device.whenever("#010", ">+01.000");
    Bus bus = bus();

    read(bus, 1, 0);
    DconClient.of(bus, 1).execute(Frames.analogInput());
    read(bus, 1, 0);

    assertThat(between(1, 2)).isZero();
    assertThat(between(3, 4)).isEqualTo(Duration.ofNanos(1_750_000));
  }

  @Test
  void noiseDuringTheGapStartsItAgain() throws BusException {
    addUnit(1);
    Bus bus = bus();
    line.inject(Fault.junkAfter(Bytes.of(0)).once());
    line.inject(Fault.split(7, ofMillis(1)).once());

    read(bus, 1, 0);
    read(bus, 1, 0);

    assertThat(between(1, 2)).isEqualTo(Duration.ofNanos(1_750_000));
  }

  @Test
  void theGapCanBeZeroWhichADeviceThatIsSlowToListenCannotBear() throws BusException {
    addUnit(1);
    Bus bus = bus(builder -> builder.frameGap(Duration.ZERO));
    line.inject(Fault.slowToListen(ofMillis(10)));

    read(bus, 1, 0);

    assertThatThrownBy(() -> read(bus, 1, 0)).isInstanceOf(NoReplyException.class);
    assertThat(between(1, 2)).isZero();
  }

  @Test
  void aBroadcastIsFollowedByItsPause() throws BusException {
    Bus bus = bus();

    ModbusBroadcast.of(bus).writeCoil(0, true);
    DconBroadcast.HOST_OK.send(bus, Checksum.OFF);
    ModbusClient.of(bus, 1).rawWithoutReply(4, Bytes.hex("3038 0000"));
    DconBroadcast.SYNCHRONIZED_SAMPLING.send(bus, Checksum.OFF);

    assertThat(between(0, 1)).isEqualTo(line.settings().wireTime(8).plusMillis(100));
    assertThat(between(1, 2)).isEqualTo(line.settings().wireTime(4).plusMillis(2));
    assertThat(between(2, 3)).isEqualTo(line.settings().wireTime(8).plusNanos(1_750_000));
  }

  @Test
  void bothPausesCanBeSet() throws BusException {
    Bus bus =
        bus(builder -> builder.pauseAfterTimeout(ofMillis(70)).pauseAfterBroadcast(ofMillis(9)));

    assertThatThrownBy(() -> read(bus, 1, 0)).isInstanceOf(NoReplyException.class);
    Duration timedOut = now();
    ModbusBroadcast.of(bus).writeCoil(0, true);
    ModbusBroadcast.of(bus).writeCoil(0, true);

    assertThat(timeOf(1).minus(timedOut)).isEqualTo(ofMillis(70));
    assertThat(between(1, 2)).isEqualTo(line.settings().wireTime(8).plusMillis(9));
  }

  @Test
  void theTimeoutComesOnTopOfTheTimeOnTheWire() throws BusException {
    SimulatedLine slow = SimulatedLine.withManualClock(LineSettings.of(1200));
    slow.add(new RegisterMapDevice(1).setInputRegisters(0, Registers.of(new int[125])))
        .setTurnaround(ofMillis(499));
    try (Bus bus = Bus.builder(slow).retries(0).open()) {
      assertThat(ModbusClient.of(bus, 1).readInputRegisters(0, 125).size()).isEqualTo(125);

      slow.inject(Fault.delay(ofMillis(2)));
      assertThatThrownBy(() -> ModbusClient.of(bus, 1).readInputRegisters(0, 125))
          .hasMessageContaining("no reply within 500 ms");
    }
  }

  @Test
  void endlessBabbleGivesErrorsInTimeAndTheLineWorksWhenItEnds() throws BusException {
    addUnit(1);
    Bus bus = bus();
    ActiveFault babble = line.inject(Fault.babble());

    assertThatThrownBy(() -> read(bus, 1, 0)).isInstanceOf(DamagedReplyException.class);
    assertThat(now()).isLessThan(TIMEOUT.plusMillis(5));
    BusException unsent =
        catchThrowableOfType(
            DamagedReplyException.class, () -> ModbusClient.of(bus, 2).writeRegister(0, 1));
    assertThat(unsent).hasMessageContainingAll("never falls silent", "Nothing was sent");
    assertThat(unsent.outcomeUnknown()).isFalse();
    assertThat(now()).isLessThan(TIMEOUT.multipliedBy(2));

    babble.remove();
    assertThat(read(bus, 1, 1)).isEqualTo(101);
  }

  @Test
  void urgentStepsGoFirstAndBackToBack() throws BusException {
    Bus bus = bus();
    for (int unit : new int[] {1, 2}) {
      var unused = inBackground(() -> read(bus, unit, 0));
    }

    bus.urgently(
        () -> {
          DconBroadcast.HOST_OK.send(bus, Checksum.OFF);
          DconBroadcast.HOST_OK.send(bus, Checksum.ON);
        });
    line.advance(ofSeconds(1));

    assertThat(line.traffic().requests())
        .extracting(frame -> frame.get(0))
        .containsExactly(1, (int) '~', (int) '~', 2);
    assertThat(timeOf(1)).isLessThan(bus.longestExchange());
  }
}
