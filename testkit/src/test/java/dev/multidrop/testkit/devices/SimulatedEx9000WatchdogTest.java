package dev.multidrop.testkit.devices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.multidrop.dcon.Checksum;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bench spends 100 ms on each exchange, which the times here allow for. */
class SimulatedEx9000WatchdogTest {
  private final Ex9000Bench bench = new Ex9000Bench();

  private SimulatedEx9067D add(SimulatedEx9067D relays) {
    relays.setOutputs(0x01);
    relays.setSafeValue(0x02);
    relays.setPowerOnValue(0x04);
    return bench.add(relays);
  }

  @Test
  void theRelaysFallSafeExactlyWhenTheTimeRunsOutWithNoTraffic() {
    var relays = add(SimulatedEx9067D.dcon(1));
    bench.dcon("~01310A -> !01");
    bench.advanceMillis(899);
    assertThat(relays.outputs()).isEqualTo(0x01);
    assertThat(relays.isWatchdogArmed()).isTrue();
    assertThat(relays.watchdogTimeout()).isEqualTo(Duration.ofSeconds(1));
    bench.advanceMillis(1);
    assertThat(relays.outputs()).isEqualTo(0x02);
    assertThat(relays.isWatchdogArmed()).isFalse();
    bench.advanceMillis(60_000);
    assertThat(relays.watchdogTrips()).isEqualTo(1);
  }

  @Test
  void onlyHostOkWithTheRightChecksumSettingFeedsIt() {
    var fed = add(SimulatedEx9067D.dcon(1));
    var starved = add(SimulatedEx9067D.dcon(2, Checksum.ON));
    bench.dcon(
        """
        ~01310A -> !01
        ~02310AB5 -> !0283
        """);
    for (int i = 0; i < 10; i++) {
      bench.dcon(
          """
        ~** -> silence
        $02MD3 -> !02906759
        """);
    }
    assertThat(fed.isWatchdogTripped()).isFalse();
    assertThat(starved.isWatchdogTripped()).isTrue();
  }

  @Test
  void aLateHostOkDoesNotUndoTheTrip() {
    var relays = add(SimulatedEx9067D.dcon(1));
    bench.dcon("~01310A -> !01");
    bench.advanceMillis(1000);
    bench.dcon("~** -> silence");
    assertThat(relays.isWatchdogTripped()).isTrue();
  }

  @Test
  void aDisabledWatchdogNeverTrips() {
    var relays = add(SimulatedEx9067D.dcon(1));
    bench.dcon(
        """
        ~01310A -> !01
        ~01300A -> !01
        """);
    bench.advanceMillis(60_000);
    assertThat(relays.outputs()).isEqualTo(0x01);
  }

  @Test
  void aTripSurvivesAPowerCycleAndClearingItSwitchesNothing() {
    var relays = add(SimulatedEx9067D.dcon(1));
    bench.dcon("~01310A -> !01");
    bench.advanceMillis(1000);
    relays.powerCycle();
    assertThatIllegalStateException().isThrownBy(() -> relays.setOutputs(1));
    bench.dcon(
        """
        ~010 -> !0104
        @01 -> >0200
        @0110 -> !
        ~011 -> !01
        @01 -> >0200
        @0110 -> >
        #** -> silence
        """);
    relays.powerCycle();
    bench.dcon(
        """
        @01 -> >0400
        $014 -> ?01
        """);
  }

  @Test
  void aPowerCycleStartsANewInterval() {
    var relays = add(SimulatedEx9067D.dcon(1));
    bench.dcon("~01310A -> !01");
    bench.advanceMillis(800);
    relays.powerCycle();
    bench.advanceMillis(999);
    assertThat(relays.isWatchdogTripped()).isFalse();
    bench.advanceMillis(1);
    assertThat(relays.isWatchdogTripped()).isTrue();
  }

  @Test
  void aTripThatNobodySawUsedTheSafeValueOfItsTime() {
    var relays = add(SimulatedEx9067D.dcon(1));
    bench.dcon("~01310A -> !01");
    bench.advanceMillis(1000);
    relays.setSafeValue(0x40);
    assertThat(relays.outputs()).isEqualTo(0x02);
  }

  @ParameterizedTest
  @CsvSource({
    "01 03 30 38 00 00 CB 07, false",
    "01 04 30 38 00 00 7E C7, false",
    "02 03 30 38 00 00 CB 34, true",
    "00 03 30 38 00 00 CA D6, true"
  })
  void modbusHostOkGetsNoReplyAndFeedsOnlyItsOwnUnit(String hostOk, boolean trips) {
    var relays = add(SimulatedEx9067D.modbus(1));
    armOverModbus();
    for (int i = 0; i < 20; i++) {
      bench.modbus(hostOk + " -> silence");
    }
    assertThat(relays.isWatchdogTripped()).isEqualTo(trips);
  }

  @Test
  void aTrippedModuleAnswersModbusWritesNormallyAndSwitchesNothing() {
    var relays = add(SimulatedEx9067D.modbus(1));
    armOverModbus();
    bench.advanceMillis(1000);
    bench.modbus(
        """
        01 05 00 00 FF 00 8C 3A -> 01 05 00 00 FF 00 8C 3A
        01 0F 00 00 00 07 01 7F 8F 76 -> 01 0F 00 00 00 07 14 09
        01 01 00 00 00 07 7D C8 -> 01 01 01 02 D0 49
        """);
    assertThat(relays.outputs()).isEqualTo(0x02);
  }

  @Test
  void aModbusBroadcastWriteReachesEveryModuleAndGetsNoReply() {
    var first = add(SimulatedEx9067D.modbus(1));
    var second = add(SimulatedEx9067D.modbus(2));
    bench.modbus(
        """
        00 0F 00 00 00 07 01 30 0F 4E -> silence
        00 05 00 06 FF 00 6D EA -> silence
        00 05 00 09 FF 00 5D E9 -> silence
        """);
    assertThat(List.of(first.outputs(), second.outputs())).containsExactly(0x70, 0x70);
  }

  private void armOverModbus() {
    bench.modbus(
        """
        01 06 01 E8 00 0A 88 05 -> 01 06 01 E8 00 0A 88 05
        01 05 01 04 FF 00 CC 07 -> 01 05 01 04 FF 00 CC 07
        """);
  }
}
