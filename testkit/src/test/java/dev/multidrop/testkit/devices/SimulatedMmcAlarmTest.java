package dev.multidrop.testkit.devices;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.modbus.Registers;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulatedMmcAlarmTest extends MmcBench {
  /** Returns alarm 1 at each temperature in turn, as 0 or 1. */
  private String flagsAt(double... temperatures) {
    StringBuilder flags = new StringBuilder();
    for (double celsius : temperatures) {
      oven.holdTemperature(celsius);
      flags.append(mmc.isAlarmActive(1) ? '1' : '0');
    }
    return flags.toString();
  }

  @ParameterizedTest
  @CsvSource({
    "0, 100, 00000", "1, 100, 11111", "2, 1050, 00011", "3, 950, 11000",
    "4, 100, 00001", "5, 100, 10000", "5, -100, 10000", "6, 100, 10001",
    "7, 100, 01110", "8, 100, 11111", "9, 100, 00000", "10, 1050, 11100",
    "11, 950, 00111", "12, 100, 11110", "13, 100, 01111", "14, 100, 01110",
    "15, 100, 10001"
  })
  void followsEachFunction(int function, int limit, String flags) throws IOException {
    oven.setSetPoint(100);
    write(0x1000, 1, limit, 0, function, 0, 0);
    assertThat(flagsAt(89, 91, 100, 109, 111)).isEqualTo(flags);
  }

  @Test
  void endsOnlyBeyondItsHysteresis() throws IOException {
    write(0x1000, 1, 1000, 50, 2, 0, 0);
    assertThat(flagsAt(100, 100.1, 95.1, 95, 99)).isEqualTo("01100");

    write(0x1003, 3);
    assertThat(flagsAt(105, 100, 99.9, 104.9, 105)).isEqualTo("00110");
  }

  @ParameterizedTest
  @CsvSource({"0, 1010", "1, 0010", "2, 1111", "3, 0011"})
  void standsByAndLatches(int mode, String flags) throws IOException {
    write(0x1000, 1, 1000, 0, 3, mode, 0);
    assertThat(flagsAt(25, 110, 90, 110)).isEqualTo(flags);
  }

  @Test
  void releasesItsLatchOnAWriteToItOrAtPowerOn() throws IOException {
    write(0x1000, 1, 1000, 0, 2, 2, 0);
    client.writeCoil(0, true);
    assertThat(flagsAt(110, 25)).isEqualTo("11");
    write(0x100C, 2);
    assertThat(mmc.isAlarmActive(1)).isTrue();
    write(0x1004, 2);
    assertThat(flagsAt(25, 110, 25)).isEqualTo("011");

    mmc.powerCycle();
    assertThat(flagsAt(25, 110)).isEqualTo("01");
  }

  @ParameterizedTest
  @CsvSource({"0, 120", "1, 2"})
  void waitsOutAnUnbrokenDelayInTheChannelsTimeUnit(int timeUnit, int twoMinutes)
      throws IOException {
    write(0x002E, timeUnit);
    write(0x1000, 1, 1000, 0, 2, 0, twoMinutes);
    oven.holdTemperature(110);
    pass(100);
    assertThat(flagsAt(90, 110)).isEqualTo("00");
    pass(119);
    assertThat(mmc.isAlarmActive(1)).isFalse();
    pass(1);
    assertThat(mmc.isAlarmActive(1)).isTrue();
  }

  @Test
  void latchesAPeakThatNobodySaw() throws IOException {
    write(0x1000, 1, 1000, 0, 2, 2, 0);
    write(0x0040, 60, 1500, 60);
    write(0x0005, 5);
    pass(86_400);
    assertThat(oven.processValue()).isEqualTo(25);
    assertThat(mmc.isAlarmActive(1)).isTrue();
  }

  @Test
  void watchesAnyChannelAndShowsAtBothDocumentedPlaces() throws IOException {
    write(0x1003, 1);
    write(0x107B, 1);
    write(0x108B, 1);
    write(0x10F8, 7, 1000, 0, 2, 0, 0);
    mmc.channel(32).holdTemperature(110);
    assertThat(mmc.isAlarmActive(32)).isFalse();
    mmc.channel(7).holdTemperature(110);

    assertThat(client.readInputRegisters(0x110E, 2)).isEqualTo(Registers.of(0x8001, 0x8002));
    assertThat(client.readInputRegisters(0x1331, 3)).isEqualTo(Registers.of(0x8001, 0, 0x8002));
  }
}
