package dev.multidrop.bus;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.DamagedReplyException;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.dcon.DconCommand;
import dev.multidrop.dcon.DconCommands;
import dev.multidrop.dcon.ReplyShape;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.rtu.RtuCodec;
import dev.multidrop.testkit.Fault;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class LateReplyTest extends OnASimulatedLine {
  private void timeOut(Bus bus, int unit) {
    assertThatThrownBy(() -> read(bus, unit, 0)).isInstanceOf(NoReplyException.class);
  }

  @Test
  void aRequestOfTheSameShapeWaitsForTheLateReplyAndThenGoes() throws BusException {
    addUnit(1);
    Bus bus = bus();
    line.inject(Fault.delay(ofMillis(300)).once());
    timeOut(bus, 1);

    assertThat(read(bus, 1, 1)).isEqualTo(101);
    assertThat(now()).isBetween(ofMillis(300), ofMillis(320));
    assertThat(bus.statistics(RtuCodec.deviceId(1)).lateReplies()).isEqualTo(1);
  }

  @Test
  void orUntilTheWindowCloses() throws BusException {
    addUnit(1);
    Bus bus = bus();
    line.inject(Fault.dropReply().once());
    timeOut(bus, 1);

    assertThat(read(bus, 1, 1)).isEqualTo(101);
    assertThat(now()).isBetween(ofMillis(600), ofMillis(615));
  }

  @Test
  void aLateRefusalIsNotTheNextRequestsEither() throws BusException {
    addUnit(1);
    Bus bus = bus();
    line.inject(Fault.delay(ofMillis(300)).once());
    assertThatThrownBy(() -> ModbusClient.of(bus, 1).readHoldingRegisters(9, 2))
        .isInstanceOf(NoReplyException.class);
    line.inject(Fault.delay(ofMillis(150)));

    assertThat(read(bus, 1, 1)).isEqualTo(101);
  }

  @Test
  void otherRequestsGoAtOnceAlsoPastOneThatIsWaiting() throws BusException {
    addUnit(1);
    addUnit(2);
    Bus bus = bus();
    line.inject(Fault.dropReply().once());
    timeOut(bus, 1);
    CompletableFuture<Integer> waiting = inBackground(() -> read(bus, 1, 1));

    assertThat(read(bus, 2, 0)).isEqualTo(200);
    assertThat(now()).isLessThan(TIMEOUT.plusMillis(10));
    assertThat(waiting).isNotDone();
    line.advance(ofSeconds(1));
    assertThat(waiting).isCompletedWithValue(101);
  }

  @Test
  void aRetryMayTakeTheLateReplyAndThenItsOwnIsOwed() throws BusException {
    addUnit(1);
    Bus bus = bus(builder -> builder.retries(1));
    line.inject(Fault.delay(ofMillis(300)).times(2));

    assertThat(read(bus, 1, 0)).isEqualTo(100);
    assertThat(now()).isLessThan(ofMillis(310));
    line.inject(Fault.delay(ofMillis(199)));
    assertThat(read(bus, 1, 1)).isEqualTo(101);
    assertThat(now()).isGreaterThan(ofMillis(700));
  }

  @Test
  void aLateReplyThatStraddlesTheNextRequestIsStillRecognised() throws BusException {
    addUnit(1);
    addUnit(2);
    Bus bus = bus();
    line.inject(Fault.delay(ofMillis(190)).once());
    line.inject(Fault.split(4, ofMillis(30)).once());
    assertThatThrownBy(() -> read(bus, 1, 0)).isInstanceOf(DamagedReplyException.class);
    line.inject(Fault.delay(ofMillis(50)).once());

    assertThat(read(bus, 2, 0)).isEqualTo(200);
    assertThat(bus.statistics(RtuCodec.deviceId(1)).lateReplies()).isEqualTo(1);
  }

  @Test
  void aDamagedFrameThatMayBeALateReplySettlesNothing() throws BusException {
    Bus bus = bus();
    device.expect(Frames.rtu("01 03 0000 0001"), Bytes.hex("02 03 02 0064 0000"));
    addUnit(2);
    line.inject(Fault.delay(ofMillis(210)).once());
    timeOut(bus, 1);
    line.inject(Fault.delay(ofMillis(150)));

    assertThatThrownBy(() -> read(bus, 2, 0)).isInstanceOf(DamagedReplyException.class);
    assertThat(read(bus, 2, 1)).isEqualTo(201);
  }

  @Test
  void aBareRefusalThatCouldBeAnothersIsNobodys() throws BusException {
    Bus bus = bus();
    device.expect("$01M", "?").expect("#020", ">+02.000").expect("#030", ">+03.000");
    line.inject(Fault.delay(ofMillis(210)).once());
    assertThatThrownBy(() -> DconClient.of(bus, 1).execute(DconCommands.readName()))
        .isInstanceOf(NoReplyException.class);
    line.inject(Fault.delay(ofMillis(150)));

    assertThatThrownBy(() -> DconClient.of(bus, 2).execute(Frames.analogInput()))
        .hasMessageContaining("late answer of DCON device 01");
    assertThat(DconClient.of(bus, 3).execute(Frames.analogInput())).isEqualTo("+03.000");
  }

  @Test
  void deadDevicesThatAreTriedWithoutEndCannotHoldOneCallerUpForEver() throws BusException {
    Bus bus = bus();
    device.whenever("$036", "!0F0000");
    for (int address : new int[] {1, 2, 4}) {
      callWithoutEnd(bus, () -> DconClient.of(bus, address).execute(DconCommands.readName()));
    }

    CompletableFuture<String> relays =
        inBackground(
            () ->
                DconClient.of(bus, 3)
                    .execute(
                        DconCommand.read("$AA6", ReplyShape.unaddressed('!', 6, 6), data -> data)));
    line.advance(ofSeconds(3));

    assertThat(relays).isCompletedWithValue("0F0000");
  }
}
