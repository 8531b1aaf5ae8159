package dev.multidrop.devices.mmc;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.core.RefusedException;
import dev.multidrop.devices.MmcController;
import dev.multidrop.testkit.Fault;
import dev.multidrop.testkit.SimulatedLine;
import dev.multidrop.testkit.devices.SimulatedMmc;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MmcSnapshotTest extends Bench {
  @BeforeEach
  void eachOvenAtItsOwnTemperature() {
    for (int channel = 1; channel <= 32; channel++) {
      sim.channel(channel).holdTemperature(100.5 + channel);
    }
  }

  private static void assertRight(MmcSnapshot snapshot, int channels) {
    assertThat(snapshot.values())
        .hasSize(channels)
        .allSatisfy(
            (channel, live) -> assertThat(live.processValue()).isEqualTo(celsius(100.5 + channel)));
  }

  @Test
  void thirtyTwoChannelsTakeFourReadsOnceScalingIsKnown() throws BusException {
    assertRight(oven.snapshot(), 32);
    assertThat(requests()).hasSize(32 + 4);
    line.clearTraffic();
    assertRight(oven.snapshot(), 32);
    assertThat(requests()).containsExactly("04 1130", "04 11B0", "04 1230", "04 12B0");
  }

  @Test
  void scatteredChannelsAreJoinedOnlyWhereThatIsQuicker() throws BusException {
    oven.snapshot();
    line.clearTraffic();
    MmcSnapshot snapshot = oven.snapshot(32, 2, 1, 2, 7);
    assertRight(snapshot, 4);
    assertThat(requests()).containsExactly("04 1130", "04 1190", "04 1320");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> snapshot.channel(3))
        .withMessageContaining("[1, 2, 7, 32]");
  }

  @Test
  void at9600ItTakesNoMoreSimulatedTimeThanOneReadPerChannel() throws BusException {
    SimulatedLine slow = SimulatedLine.withManualClock(LineSettings.of(9600).withStopBits(2));
    slow.add(SimulatedMmc.modbus(1));
    try (Bus slowBus = Bus.open(slow)) {
      MmcController controller =
          MmcController.modbus(slowBus, 1).withScalingCacheTime(ofMinutes(1));
      controller.snapshot();
      long start = slow.clock().nanoTime();
      controller.snapshot();
      long middle = slow.clock().nanoTime();
      for (int channel = 1; channel <= 32; channel++) {
        controller.channel(channel).liveValues();
      }
      assertThat(middle - start).isPositive().isLessThanOrEqualTo(slow.clock().nanoTime() - middle);
    }
  }

  @Test
  void aControllerThatRefusesGapsIsAskedAcrossOneOnlyOnce() throws BusException {
    sim.refuseUndocumentedRegisters();
    assertRight(oven.snapshot(), 32);
    assertThat(requests()).hasSize(32 + 1 + 32);
    line.clearTraffic();
    assertRight(MmcController.modbus(bus, 4).snapshot(), 32);
    assertThat(requests()).hasSize(32);
  }

  @Test
  void aWrongBlockAddressIsNotTakenForRefusedGaps() throws BusException {
    MmcController lost = oven.withLiveBlock(0x8000, ReadFunction.INPUT_REGISTERS);
    assertThatThrownBy(lost::snapshot).isInstanceOf(RefusedException.class);
    line.clearTraffic();
    oven.snapshot();
    assertThat(requests()).hasSize(4);
  }

  @Test
  void anUnknownScalingSpoilsOnlyItsOwnChannel() throws BusException {
    sim.setRegister(0x0200 + UNIT, 9);
    MmcSnapshot snapshot = oven.snapshot();
    assertRight(snapshot, 31);
    assertThat(snapshot.failures().get(5))
        .hasMessageContaining("Unit of channel 5 holds the unknown code 9");
  }

  @Test
  void aSilentControllerEndsTheSnapshotAtOnce() {
    line.inject(Fault.offline().always());
    assertThatThrownBy(oven::snapshot).isInstanceOf(NoReplyException.class);
    assertThat(requests()).containsOnly("03 0028");
  }

  @Test
  void aSetPointWriteWaitsForOneExchangeOfASnapshotAtMost() throws Exception {
    FutureTask<Boolean> snapshot = meanwhile(() -> assertRight(oven.snapshot(), 32));
    line.advance(ofMillis(30));
    int before = requests().size();
    first.setSetPoint(180.0);
    assertThat(snapshot).isNotDone();
    assertThat(requests().indexOf("03 0024")).isBetween(before, before + 1);
    assertThat(requests().indexOf("06 0000") - requests().indexOf("03 0024")).isBetween(1, 2);
    line.advance(ofSeconds(5));
    assertThat(snapshot.get()).isTrue();
  }
}
