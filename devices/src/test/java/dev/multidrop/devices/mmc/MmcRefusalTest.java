package dev.multidrop.devices.mmc;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.BusException;
import dev.multidrop.devices.MmcController;
import dev.multidrop.devices.Unit;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MmcRefusalTest extends Bench {
  private void assertRefused(String message, ThrowingCallable call) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(message);
  }

  @Test
  void badNumbersOfThingsSendNothing() {
    assertRefused("1..9", () -> MmcController.modbus(bus, 10));
    assertRefused("1..9", () -> MmcController.modbus(bus, 0));
    assertRefused("1..32", () -> oven.channel(0));
    assertRefused("1..32", () -> oven.channel(33));
    assertRefused("1..32", () -> oven.alarm(33));
    assertRefused("1..32", () -> oven.snapshot(1, 2, 33));
    assertRefused("1..32", () -> oven.snapshot(List.of()));
    assertRefused("1..32", () -> MmcController.broadcast(bus).write(0, MmcParameter.DECIMALS, 1));
    assertRefused("1..4", () -> MmcParameter.integralTimeCounts(5));
    assertRefused("1..3", () -> MmcParameter.aspCounts(4));
    assertRefused("1..2", () -> MmcParameter.outputCycle(3));
    assertRefused("1..8", () -> MmcParameter.segmentTarget(0));
    assertRefused("0..65035", () -> oven.withLiveBlock(65_036, ReadFunction.INPUT_REGISTERS));
    assertRefused("0 ms..86400 s", () -> oven.withScalingCacheTime(ofSeconds(-1)));
    assertThat(requests()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, -32_769, 32_768, 1e300})
  void aValueThatNoScalingMakesValidSendsNothing(double value) {
    assertRefused("-32768.0..32767.0", () -> first.setSetPoint(value));
    assertRefused("-32768.0..32767.0", () -> first.write(MmcParameter.segmentTarget(1), value));
    assertRefused("-32768.0..32767.0", () -> AlarmSettings.of(1, AlarmFunction.HIGH, value));
    assertRefused("-30000.0..30000.0", () -> first.write(MmcParameter.SET_POINT_OFFSET, value));
    assertRefused("-30000.0..30000.0", () -> first.setLimits(0, value));
    assertRefused("0.0..100.0", () -> first.write(MmcParameter.MANUAL_HEATING_PERCENT, value));
    assertThat(requests()).isEmpty();
  }

  @Test
  void otherBadValuesSendNothing() {
    AlarmSettings alarm = AlarmSettings.of(1, AlarmFunction.HIGH, 1);
    assertRefused("0..3", () -> first.write(MmcParameter.DECIMALS, 4));
    assertRefused("0..3", () -> MmcController.broadcast(bus).write(1, MmcParameter.DECIMALS, 4));
    assertRefused("[CELSIUS, FAHRENHEIT, NONE]", () -> first.write(MmcParameter.UNIT, Unit.VOLT));
    assertRefused("0..8000", () -> first.write(MmcParameter.outputTrimLowCounts(1), 8001));
    assertRefused("-32768..32767", () -> first.write(MmcParameter.DEAD_BAND_COUNTS, 32_768));
    assertRefused("99.9 s", () -> first.write(MmcParameter.FILTER, ofSeconds(100)));
    assertRefused("multiple of 100 ms", () -> first.write(MmcParameter.FILTER, ofMillis(150)));
    assertRefused(
        "multiple of 1 s", () -> first.write(MmcParameter.segmentRampTime(1), ofMillis(1500)));
    assertRefused("0.0..", () -> first.write(MmcParameter.RAMP_PER_MINUTE, -1.0));
    assertRefused("must not be above HiLt", () -> first.setLimits(200, 100));
    assertRefused("1 s..60 s", () -> OutputCycle.of(ofSeconds(61)));
    assertRefused("multiple of 1 s", () -> OutputCycle.of(ofMillis(1500)));
    assertRefused("0.0..32767.0", () -> alarm.withHysteresis(-1));
    assertRefused("0 ms..", () -> alarm.withDelay(ofSeconds(-1)));
    assertThatThrownBy(() -> first.setRunMode(null)).isInstanceOf(NullPointerException.class);
    assertThatThrownBy(() -> first.write(MmcParameter.SET_POINT, null))
        .isInstanceOf(NullPointerException.class);
    assertThatThrownBy(() -> first.apply(null)).isInstanceOf(NullPointerException.class);
    assertThat(requests()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {400.01, -0.01, 6600})
  void aSetPointOutsideThePresentLimitsIsRefused(double value) throws BusException {
    first.setPoint();
    sim.setRegister(0x2B, 0);
    sim.setRegister(0x2C, 4000);
    assertRefused("SV of channel 1 in °C must be in 0.0..400.0", () -> first.setSetPoint(value));
    assertRefused("0.0..400.0", () -> first.write(MmcParameter.segmentTarget(8), value));
    assertThat(writes()).isEmpty();
  }

  @Test
  void aValueBeyondItsRegisterAtThisScalingIsNeverWrapped() {
    assertRefused("-3000.0..3000.0", () -> first.write(MmcParameter.PROCESS_VALUE_OFFSET, 6600.0));
    assertRefused(
        "-3276.8..3276.7",
        () -> oven.alarm(1).apply(AlarmSettings.of(1, AlarmFunction.HIGH, 3276.8)));
    assertRefused("32767 s", () -> first.write(MmcParameter.segmentSoakTime(1), ofSeconds(32_768)));
    assertThat(writes()).isEmpty();
  }

  @Test
  void aRampOrTimeThatTheTimeBaseCannotHoldIsRefused() {
    assertRefused("multiple of 6.0", () -> first.write(MmcParameter.RAMP_PER_MINUTE, 2.0));
    sim.setRegister(PTME, 1);
    assertRefused("multiple of 0.1", () -> first.write(MmcParameter.RAMP_PER_MINUTE, 0.04));
    assertRefused("0.0..3000.0", () -> first.write(MmcParameter.RAMP_PER_MINUTE, 3000.1));
    assertRefused(
        "multiple of 60 s", () -> first.write(MmcParameter.segmentRampTime(1), ofSeconds(90)));
    assertThat(writes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0, 1, -50.0..1000.0",
    "1, 0, 1, -50.0..1370.0",
    "2, 0, 1, -270.0..400.0",
    "3, 0, 0, -50.0..950.0",
    "4, 0, 1, 0.0..1800.0",
    "5, 0, 1, -50.0..1750.0",
    "6, 0, 1, -50.0..1750.0",
    "7, 0, 1, -50.0..1300.0",
    "8, 0, 1, -50.0..1800.0",
    "9, 0, 1, -200.0..850.0",
    "10, 0, 1, -200.0..600.0",
    "8, 1, 1, -58.0..3272.0",
    "11, 2, 1, -3000.0..3000.0",
    "12, 2, 2, -300.0..300.0",
    "13, 2, 3, -30.0..30.0"
  })
  void limitsStayWithinTheInputsRange(int type, int unit, int decimals, String range) {
    sim.setRegister(TYPE, type);
    sim.setRegister(UNIT, unit);
    sim.setRegister(DP, decimals);
    assertRefused(range, () -> first.setLimits(0, 4000));
    assertThat(writes()).isEmpty();
  }

  @Test
  void oneLimitNeverCrossesTheOther() throws BusException {
    first.setLimits(100, 200);
    assertRefused("-50.0..200.0", () -> first.write(MmcParameter.LOW_LIMIT, 201.0));
    assertRefused("100.0..1370.0", () -> first.write(MmcParameter.HIGH_LIMIT, 99.0));
    assertThat(writes()).hasSize(1);
  }

  @Test
  void onlyALinearInputTakesTwoDecimals() throws BusException {
    assertRefused("0..1 unless the input is linear", () -> first.write(MmcParameter.DECIMALS, 2));
    first.write(MmcParameter.INPUT_TYPE, InputType.VOLTS);
    first.write(MmcParameter.DECIMALS, 2);
    assertThat(writes()).containsExactly("06 0024", "06 0029");
  }

  @ParameterizedTest
  @ValueSource(ints = {UNIT, DP})
  void nothingIsScaledWithAnUnknownCode(int register) {
    sim.setRegister(register, 7);
    for (ThrowingCallable call :
        List.<ThrowingCallable>of(
            () -> first.setSetPoint(1), first::setPoint, first::processValue, first::settings)) {
      assertThatThrownBy(call)
          .isInstanceOf(BusException.class)
          .hasMessageContaining("unknown code 7");
    }
    assertThat(writes()).isEmpty();
  }
}
