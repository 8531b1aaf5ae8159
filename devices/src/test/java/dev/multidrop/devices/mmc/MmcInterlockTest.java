package dev.multidrop.devices.mmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.BusAction;
import dev.multidrop.core.BusException;
import dev.multidrop.devices.MmcController;
import dev.multidrop.devices.Unit;
import dev.multidrop.devices.WrongStateException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A change of type, unit, decimals or time base moves no set-point that is in use. */
class MmcInterlockTest extends Bench {
  record Change<T>(UnscaledParameter<T> parameter, T value) {
    void writeTo(MmcChannel channel) throws BusException {
      channel.write(parameter, value);
    }

    void broadcast(MmcBroadcast all) throws BusException {
      all.write(1, parameter, value);
    }
  }

  static List<Change<?>> changes() {
    return List.of(
        new Change<>(MmcParameter.INPUT_TYPE, InputType.THERMOCOUPLE_N),
        new Change<>(MmcParameter.UNIT, Unit.FAHRENHEIT),
        new Change<>(MmcParameter.DECIMALS, 0),
        new Change<>(MmcParameter.TIME_BASE, TimeBase.MINUTES));
  }

  private void assertRefused(String reason, BusAction call) {
    line.clearTraffic();
    assertThatThrownBy(call::run)
        .isInstanceOf(WrongStateException.class)
        .hasMessageContainingAll(reason, "nothing was written");
    assertThat(writes()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("changes")
  void aRunningChannelIsNotRescaled(Change<?> change) throws BusException {
    first.setRunMode(RunMode.AUTOMATIC);
    assertRefused("channel 1 is in AUTOMATIC", () -> change.writeTo(first));
  }

  @ParameterizedTest
  @MethodSource("changes")
  void aWatchedChannelIsRescaledNeitherByAWriteNorByACopy(Change<?> change) throws BusException {
    sim.refuseUndocumentedRegisters();
    oven.alarm(2).apply(AlarmSettings.of(1, AlarmFunction.HIGH, 200.0));
    oven.alarm(32)
        .apply(
            AlarmSettings.of(1, AlarmFunction.LOW, 20.0).withContact(AlarmContact.NORMALLY_CLOSED));
    change.writeTo(oven.channel(9));
    ChannelSettings settings = oven.channel(9).settings();
    assertRefused("watched by alarm 2, alarm 32,", () -> change.writeTo(first));
    assertRefused("watched by alarm 2, alarm 32,", () -> first.apply(settings));
  }

  @ParameterizedTest
  @MethodSource("changes")
  void aBroadcastDoesNotRescale(Change<?> change) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> change.broadcast(MmcController.broadcast(bus)))
        .withMessageContaining("cannot be broadcast");
    assertThat(requests()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"OFF", "FORCED_ON"})
  void anAlarmThatIgnoresItsSetPointIsNoObstacle(AlarmFunction function) throws BusException {
    oven.alarm(1)
        .apply(AlarmSettings.of(1, function, 200.0).withContact(AlarmContact.NORMALLY_CLOSED));
    first.write(MmcParameter.DECIMALS, 0);
    assertThat(sim.register(DP)).isZero();
  }

  @Test
  void whatLeavesTheScalingAsItIsIsWritten() throws BusException {
    oven.alarm(1).apply(AlarmSettings.of(1, AlarmFunction.HIGH, 200.0));
    oven.channel(2).setSetPoint(80);
    first.apply(oven.channel(2).settings());
    first.setRunMode(RunMode.AUTOMATIC);
    first.write(MmcParameter.DECIMALS, 1);
    assertThat(writes()).endsWith("06 0029");
    assertThat(first.setPoint()).isEqualTo(80);
  }

  @Test
  void aTemperatureSensorDoesNotInheritTheDecimalsOfALinearInput() throws BusException {
    first.write(MmcParameter.INPUT_TYPE, InputType.VOLTS);
    first.write(MmcParameter.DECIMALS, 2);
    first.write(MmcParameter.INPUT_TYPE, InputType.MILLIVOLTS);
    assertRefused(
        "has 2 decimals", () -> first.write(MmcParameter.INPUT_TYPE, InputType.THERMOCOUPLE_K));
    first.write(MmcParameter.DECIMALS, 1);
    first.write(MmcParameter.INPUT_TYPE, InputType.THERMOCOUPLE_K);
    assertThat(first.processValue()).isEqualTo(celsius(25));
  }
}
