package dev.multidrop.testkit.devices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.SimulatedLine;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulatedMmcControlTest extends MmcBench {
  @Test
  void doesNotHeatInStandBy() throws IOException {
    write(0x0000, 1800);
    pass(600);
    assertThat(oven.temperature()).isEqualTo(25);
    assertThat(oven.heaterOutput()).isZero();
  }

  @Test
  void warmsWithinSecondsSettlesAtTheSetPointAndCoolsInStandBy() throws IOException {
    oven.controlAt(180);
    assertThat(input(0x1131)).isEqualTo(1000);
    pass(3);
    assertThat(oven.processValue()).isCloseTo(39.9, within(0.1)); // 25 + 1500 (1 - e^-0.01)

    pass(60);
    assertThat(client.readInputRegisters(0x1130, 5))
        .isEqualTo(Registers.of(1800, 103, 0, 0, 0x0100));

    write(0x0005, 0);
    pass(300);
    assertThat(oven.temperature()).isCloseTo(82.02, within(0.01)); // 25 + 155 / e
  }

  @Test
  void controlsInFahrenheit() throws IOException {
    write(0x0028, 1);
    oven.controlAt(212);
    pass(120);
    assertThat(oven.temperature()).isCloseTo(100, within(0.01));
  }

  @Test
  void staysAtAHeldTemperatureUntilReleased() {
    oven.holdTemperature(50);
    oven.controlAt(180);
    pass(600);
    assertThat(oven.processValue()).isEqualTo(50);
    assertThat(oven.heaterOutput()).isEqualTo(100);

    oven.release();
    pass(120);
    assertThat(oven.processValue()).isEqualTo(180);
  }

  @Test
  void driftsToAmbientWithItsOwnTimeConstant() {
    oven.setThermalConstants(Duration.ofSeconds(10), 100, 0);
    oven.setAmbient(10);
    oven.setTemperature(110);
    pass(10);
    assertThat(oven.temperature()).isCloseTo(46.79, within(0.01));

    oven.controlAt(500);
    pass(600);
    assertThat(oven.processValue()).isEqualTo(110);
  }

  @Test
  void coolsWithOutput2OrUnderDirectActionWithOutput1() throws IOException {
    oven.controlAt(5);
    pass(600);
    assertThat(client.readInputRegisters(0x1130, 3)).isEqualTo(Registers.of(50, 0, 200));

    write(0x002A, 0);
    assertThat(client.readInputRegisters(0x1130, 3)).isEqualTo(Registers.of(50, 200, 0));
    assertThat(oven.coolerOutput()).isCloseTo(20, within(0.01));

    oven.setSetPoint(100);
    pass(6000);
    assertThat(oven.processValue()).isEqualTo(25);
  }

  @Test
  void followsTheManualOutputs() throws IOException {
    write(0x0003, 100, 500, 4);
    pass(6000);
    assertThat(client.readInputRegisters(0x1130, 5))
        .isEqualTo(Registers.of(1250, 100, 500, 0, 0x0400));
  }

  @Test
  void keepsTheOutputsWithinTheirLimits() throws IOException {
    write(0x0036, 50, 20);
    write(0x003B, 100, 0);
    oven.controlAt(500);
    pass(6000);
    assertThat(oven.processValue()).isEqualTo(100);

    oven.setSetPoint(0);
    assertThat(client.readInputRegisters(0x1131, 2)).isEqualTo(Registers.of(20, 100));
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 0", "1, 1000, 0", "2, 0, 1000", "3, 1000, 1000"})
  void setsTheOutputsByErrorProtectionExceptInStandBy(int erop, int first, int second)
      throws IOException {
    write(0x002F, erop);
    oven.controlAt(180);
    oven.openWire();
    assertThat(client.readInputRegisters(0x1131, 2)).isEqualTo(Registers.of(first, second));

    write(0x0005, 0);
    assertThat(client.readInputRegisters(0x1131, 2)).isEqualTo(Registers.of(0, 0));
  }

  @Test
  void appliesBothOffsets() throws IOException {
    write(0x0030, 50, -20);
    oven.controlAt(100);
    pass(120);
    assertThat(oven.setPoint()).isEqualTo(100);
    assertThat(oven.processValue()).isEqualTo(105);
    assertThat(oven.temperature()).isCloseTo(107, within(0.01));
  }

  @Test
  void retransmitsInsteadOfHeating() throws IOException {
    write(0x002B, 0, 1000);
    write(0x0033, -4);
    write(0x0038, -5);
    oven.controlAt(80);
    pass(60);
    assertThat(client.readInputRegisters(0x1130, 3)).isEqualTo(Registers.of(250, 250, 800));
  }

  @ParameterizedTest
  @CsvSource({"0, 5", "1, 300"})
  void rampsPerSecondOrPerMinute(int timeUnit, int halfADegreePerSecond) throws IOException {
    write(0x002E, timeUnit);
    write(0x0001, halfADegreePerSecond);
    oven.controlAt(125);
    pass(100);
    assertThat(oven.workingSetPoint()).isCloseTo(75, within(0.01));
    assertThat(oven.processValue()).isCloseTo(75, within(1.5));
    pass(200);
    assertThat(oven.processValue()).isEqualTo(125);

    oven.setSetPoint(100);
    pass(10);
    assertThat(oven.workingSetPoint()).isCloseTo(120, within(0.01));
  }

  @Test
  void startsSoftlyAlsoAfterPowerOn() throws IOException {
    write(0x0002, 100);
    oven.holdTemperature(25);
    oven.controlAt(500);
    client.writeCoil(0, true);
    pass(25);
    assertThat(oven.heaterOutput()).isCloseTo(25, within(0.2));
    pass(75);
    assertThat(oven.heaterOutput()).isEqualTo(100);

    mmc.powerCycle();
    pass(50);
    assertThat(oven.heaterOutput()).isCloseTo(50, within(0.2));
  }

  @Test
  void delaysItsStartByTheSoftTime() throws IOException {
    write(0x0000, 1800, 0, 60, 0, 0, 7);
    pass(59);
    assertThat(client.readInputRegisters(0x1130, 5)).isEqualTo(Registers.of(250, 0, 0, 0, 0x0700));
    pass(2);
    assertThat(oven.heaterOutput()).isEqualTo(100);
    pass(120);
    assertThat(oven.processValue()).isEqualTo(180);
  }

  @ParameterizedTest
  @CsvSource({"2, 0x0200, 200", "3, 0x0300, 180"})
  void tunesAndEndsInAutomaticControl(int run, int status, double tunedAt) throws IOException {
    write(0x0000, 2000, 0, 0, 0, 0, run);
    pass(119);
    assertThat(input(0x1134)).isEqualTo(status);
    assertThat(oven.processValue()).isEqualTo(tunedAt);
    pass(60);
    assertThat(holding(0x0005)).isEqualTo(1);
    assertThat(oven.processValue()).isEqualTo(200);
  }

  @Test
  void runsAllEightSegmentsAndEndsInStandBy() throws IOException {
    for (int segment = 0; segment < 8; segment++) {
      write(0x0040 + 5 * segment, 40, 450 + 200 * segment, 60);
    }
    write(0x0005, 5);
    for (int segment = 0; segment < 8; segment++) {
      pass(20);
      assertThat(input(0x1134)).isEqualTo(0x0500 + 0x20 * segment);
      assertThat(oven.workingSetPoint()).isCloseTo(35 + 20 * segment, within(0.2));
      pass(70);
      assertThat(input(0x1134)).isEqualTo(0x0510 + 0x20 * segment);
      assertThat(oven.processValue()).isEqualTo(45 + 20 * segment);
      pass(10);
    }
    pass(1);
    assertThat(holding(0x0005)).isZero();
    assertThat(oven.heaterOutput()).isZero();
  }

  @Test
  void holdsAndResumesAProgramInMinutesThatSkipsEmptySegments() throws IOException {
    write(0x002E, 1);
    write(0x0054, 10, 1250, 5);
    write(0x0005, 5);
    pass(300);
    write(0x0005, 6);
    pass(3600);
    assertThat(input(0x1134)).isEqualTo(0x0680);
    assertThat(oven.processValue()).isCloseTo(75, within(0.1));

    write(0x0005, 5);
    pass(301);
    assertThat(input(0x1134)).isEqualTo(0x0590);

    write(0x0005, 0);
    write(0x0005, 5);
    assertThat(input(0x1134)).isEqualTo(0x0580);
  }

  @Test
  void keepsItsHeatButNotAnUnsavedRunModeOverAPowerCycle() {
    oven.controlAt(180);
    pass(120);
    mmc.powerCycle();
    assertThat(oven.processValue()).isEqualTo(180);
    assertThat(oven.heaterOutput()).isZero();
  }

  @Test
  void comesToTheSameTemperatureAfterADayHoweverOftenItIsLookedAt() {
    SimulatedLine quiet = SimulatedLine.withManualClock();
    SimulatedMmc watched = quiet.add(SimulatedMmc.modbus(1));
    SimulatedMmc ignored = quiet.add(SimulatedMmc.modbus(2));
    for (SimulatedMmc each : new SimulatedMmc[] {watched, ignored}) {
      each.setRegister(0x002E, 1);
      each.setRegister(0x0001, 1);
      each.channel(1).controlAt(1000);
    }
    for (int second = 0; second < 86_400; second++) {
      quiet.advance(Duration.ofSeconds(1));
      assertThat(watched.channel(1).heaterOutput()).isPositive();
    }
    assertThat(ignored.channel(1).temperature())
        .isEqualTo(watched.channel(1).temperature())
        .isCloseTo(169, within(0.01));
  }

  @Test
  void passesTenYearsOnceEveryChannelHasSettled() {
    for (int number = 1; number <= 32; number++) {
      mmc.setRegister(0x002D + 0x80 * (number - 1), 20);
      mmc.channel(number).controlAt(40.0 * number);
    }
    line.advance(Duration.ofDays(3650));
    for (int number = 1; number <= 32; number++) {
      assertThat(mmc.channel(number).processValue()).isEqualTo(40.0 * number);
    }
  }
}
