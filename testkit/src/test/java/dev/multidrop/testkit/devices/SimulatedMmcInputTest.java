package dev.multidrop.testkit.devices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.multidrop.testkit.devices.SimulatedMmc.StatusError;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulatedMmcInputTest extends MmcBench {
  @Test
  void followsThePanelsUnitAndDecimalsAndRescalesNoSetting() throws IOException {
    oven.holdTemperature(100);
    oven.setSetPoint(18);
    assertThat(input(0x1130)).isEqualTo(1000);

    mmc.setRegister(0x0028, 1);
    assertThat(input(0x1130)).isEqualTo(2120);
    mmc.setRegister(0x0029, 0);
    assertThat(input(0x1130)).isEqualTo(212);

    assertThat(oven.processValue()).isEqualTo(212);
    assertThat(oven.setPoint()).isEqualTo(180);
  }

  @ParameterizedTest
  @CsvSource({
    "11, 0, 12, 500", "11, 0, 22, 1125", "11, 1, 22, 1125", "11, 2, 22, 1000", "11, 3, 22, 1000",
    "11, 0, 0, -250", "11, 1, 0, 0", "11, 2, 0, -250", "11, 3, 0, 0", "12, 0, 25, 750",
    "13, 0, -5, 250"
  })
  void scalesAndCutsALinearSignalAsInTheManual(int type, int cut, double signal, int counts)
      throws IOException {
    write(0x0024, type, 0, 1000, cut, 2, 1, 1, 0, 1000);
    oven.holdSignal(signal);
    assertThat(input(0x1130)).isEqualTo(counts);

    oven.release();
    assertThat(input(0x1130)).isEqualTo(250);
  }

  @Test
  void saturatesRatherThanWraps() throws IOException {
    oven.holdTemperature(5000);
    assertThat(input(0x1130)).isEqualTo(32767);
    assertThat(input(0x1134)).isEqualTo(0x5000);
  }

  @Test
  void filtersWithItsTimeConstant() throws IOException {
    write(0x002D, 100);
    oven.holdTemperature(125);
    pass(10);
    assertThat(oven.processValue()).isCloseTo(88.2, within(0.15));
    pass(200);
    assertThat(oven.processValue()).isEqualTo(125);
  }

  @ParameterizedTest
  @CsvSource({"100.0, 0x0000", "100.1, 0x5000", "0.0, 0x0000", "-0.1, 0x6000"})
  void reportsAProcessValueBeyondItsLimits(double celsius, int status) throws IOException {
    write(0x002B, 0, 1000);
    oven.holdTemperature(celsius);
    assertThat(input(0x1134)).isEqualTo(status);
  }

  @Test
  void tellsOfAnOpenWireOnlyInTheStatusWord() throws IOException {
    oven.openWire();
    oven.holdTemperature(90);
    assertThat(input(0x1134)).isEqualTo(0x1000);
    assertThat(input(0x1130)).isEqualTo(250);

    oven.reconnectWire();
    assertThat(input(0x1134)).isZero();
    assertThat(input(0x1130)).isEqualTo(900);
  }

  @ParameterizedTest
  @CsvSource({
    "OPEN_WIRE, 0x1100",
    "CONVERTER, 0x2100",
    "MEMORY, 0x3100",
    "AUTO_TUNE, 0x4100",
    "ABOVE_HIGH_LIMIT, 0x5100",
    "BELOW_LOW_LIMIT, 0x6100"
  })
  void reportsAForcedErrorBesideTheRunMode(StatusError error, int status) throws IOException {
    oven.controlAt(100);
    oven.forceError(error);
    assertThat(input(0x1134)).isEqualTo(status);
    oven.clearError();
    assertThat(input(0x1134)).isEqualTo(0x0100);
  }
}
