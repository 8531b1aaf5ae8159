package dev.multidrop.testkit.devices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.Bus;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.modbus.Bits;
import dev.multidrop.modbus.ModbusBroadcast;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.modbus.request.WriteMultipleRegisters;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulatedMmcRegistersTest extends MmcBench {
  @Test
  void startsAsTypeKInCelsiusWithOneDecimalHeatingAndInStandBy() throws IOException {
    assertThat(client.readHoldingRegisters(0x0024, 9))
        .isEqualTo(Registers.of(1, 0, 1000, 0, 0, 1, 1, 0xFE0C, 13700));
    assertThat(holding(0x0005)).isZero();
    assertThat(client.readInputRegisters(0x1130, 5)).isEqualTo(Registers.of(250, 0, 0, 0, 0));
  }

  @ParameterizedTest
  @CsvSource({"1, 0x0000, 0x1130", "6, 0x0280, 0x1180", "16, 0x0780, 0x1220", "32, 0x0F80, 0x1320"})
  void hasEachChannelWhereTheMapSays(int channel, int setPoint, int processValue)
      throws IOException {
    write(setPoint, -125);
    mmc.channel(channel).holdTemperature(-20.5);

    assertThat(mmc.channel(channel).setPoint()).isEqualTo(-12.5);
    assertThat(input(processValue)).isEqualTo(-205);
  }

  @Test
  void keepsAll104ParametersOfAll32ChannelsApart() throws IOException {
    mmc.refuseUndocumentedRegisters();
    for (int base = 0x0000; base <= 0x0F80; base += 0x80) {
      client.writeRegisters(base, block(base));
    }
    for (int base = 0x0000; base <= 0x0F80; base += 0x80) {
      assertThat(client.readHoldingRegisters(base, 104)).isEqualTo(block(base));
    }
  }

  /** Returns valid values, which in the PID sets and the program are their own addresses. */
  private static Registers block(int base) {
    int[] words = new int[104];
    for (int offset = 0; offset < words.length; offset++) {
      boolean free = (offset >= 0x06 && offset <= 0x23) || offset >= 0x3D;
      words[offset] = free ? base + offset : 1;
    }
    return Registers.of(words);
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          SV,   0x0000,   -500, 13700
          Ramp, 0x0001,      0, 30000
          Soft, 0x0002,      0, 30000
          Hout, 0x0003,      0,  1000
          Cout, 0x0004,      0,  1000
          Run,  0x0005,      0,     7
          Type, 0x0024,      0,    13
          SCAL, 0x0025,      0, 30000
          SCAH, 0x0026,      0, 30000
          Cut,  0x0027,      0,     3
          Unit, 0x0028,      0,     2
          Dp,   0x0029,      0,     1
          Act,  0x002A,      0,     1
          LoLt, 0x002B,   -500, 13700
          HiLt, 0x002C,   -500, 13700
          FiLt, 0x002D,      0,   999
          PTME, 0x002E,      0,     1
          EROP, 0x002F,      0,     3
          SPOF, 0x0030, -30000, 30000
          PVOF, 0x0031, -30000, 30000
          01CT, 0x0033,      0,    60
          01CT, 0x0033,     -5,    -4
          01CH, 0x0034,      0,  8000
          01CL, 0x0035,      0,  8000
          01UH, 0x0036,      0,  1000
          01UL, 0x0037,      0,  1000
          02CT, 0x0038,      0,    60
          02CT, 0x03B8,     -5,    -4
          02CH, 0x0039,      0,  8000
          02CL, 0x003A,      0,  8000
          02UH, 0x003B,      0,  1000
          02UL, 0x03BC,      0,  1000
          ALFU, 0x1003,      0,    15
          ALMD, 0x10FC,      0,     3
          """)
  void takesBothEndsOfARangeAndRefusesOneBeyond(String name, int address, int min, int max)
      throws IOException {
    write(address, min);
    assertRefused(3, () -> write(address, min - 1));
    assertThat(holding(address)).as(name).isEqualTo(min);
    write(address, max);
    assertRefused(3, () -> write(address, max + 1));
    assertThat(holding(address)).as(name).isEqualTo(max);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0, -50, 1000", "1, 0, -50, 1370", "2, 0, -270, 400", "3, 0, -50, 950",
    "4, 0, 0, 1800", "5, 0, -50, 1750", "6, 0, -50, 1750", "7, 0, -50, 1300",
    "8, 0, -50, 1800", "9, 0, -200, 850", "10, 0, -200, 600", "11, 2, -30000, 30000",
    "12, 2, -30000, 30000", "13, 2, -30000, 30000", "1, 1, -58, 2498"
  })
  void boundsTheLimitsByTypeAndUnit(int type, int unit, int low, int high) throws IOException {
    write(0x0024, type, 0, 1000, 0, unit, 0, 1, low, high);

    assertRefused(3, () -> write(0x002B, low - 1));
    assertRefused(3, () -> write(0x002C, high + 1));
  }

  @Test
  void takesThreeDecimalsOnALinearInput() throws IOException {
    write(0x0024, 11);
    write(0x0029, 3);
    assertRefused(3, () -> write(0x0029, 4));
  }

  @Test
  void writesNothingOfABlockWithOneBadValueOrAddress() {
    SimulatedMmc.State before = mmc.state();

    assertRefused(3, () -> write(0x0000, 1800, 10, 10, 1001));
    assertRefused(2, () -> write(0x0067, 5, 5));
    assertRefused(2, () -> write(0x1005, 5, 5));
    assertRefused(2, () -> write(0x1130, 5));

    assertThat(mmc.state()).isEqualTo(before);
  }

  @Test
  void refusesOtherFunctionsCoilsAndMalformedRequests() {
    assertRefused(1, () -> client.readCoils(0, 1));
    assertRefused(1, () -> client.readDiscreteInputs(0, 1));
    assertRefused(1, () -> client.writeCoils(0, Bits.of(true)));
    assertRefused(1, () -> client.maskWriteRegister(0, 0, 0));
    assertRefused(1, () -> client.readWriteRegisters(0, 1, 0, Registers.of(0)));
    assertRefused(2, () -> client.writeCoil(1, true));
    assertRefused(3, () -> client.raw(3, Bytes.hex("0000 007E"), 3));
    assertRefused(3, () -> client.raw(5, Bytes.hex("0000 1234"), 4));
    assertThat(mmc.eepromWriteCount()).isZero();
  }

  @Test
  void refusesReadsOffTheMap() {
    assertRefused(2, () -> holding(0x1130));
    assertRefused(2, () -> input(0x0FFF));
    assertRefused(2, () -> client.readInputRegisters(0x1FFF, 2));
  }

  @Test
  void readsZeroBetweenTheBlocksUnlessToldToRefuse() throws IOException {
    assertThat(holding(0x0068)).isZero();
    assertThat(holding(0x1006)).isZero();
    assertThat(client.readInputRegisters(0x113F, 2)).isEqualTo(Registers.of(0, 250));

    mmc.refuseUndocumentedRegisters();

    assertRefused(2, () -> holding(0x0068));
    assertRefused(2, () -> holding(0x1006));
    assertRefused(2, () -> client.readInputRegisters(0x1130, 6));
    assertRefused(2, () -> client.readInputRegisters(0x1331, 3));
    assertThat(client.readInputRegisters(0x1320, 5).signed(0)).isEqualTo(250);
    assertThat(client.readInputRegisters(0x1335, 21).size()).isEqualTo(21);
  }

  @Test
  void movesTheLiveBlockToAnotherFunctionAndAddress() throws IOException {
    mmc.liveBlockAt(0x2000, 3).refuseUndocumentedRegisters();
    mmc.channel(2).holdTemperature(80);
    mmc.setDigitalInput(2, true);

    assertThat(holding(0x2010)).isEqualTo(800);
    assertRefused(2, () -> input(0x1140));
    assertRefused(2, () -> input(0x2010));
    assertThat(holding(0x1349)).isEqualTo(2);
    assertThat(input(0x1349)).isEqualTo(2);
  }

  @Test
  void reportsDigitalAiAndCtInputs() throws IOException {
    mmc.setDigitalInput(1, true);
    mmc.setDigitalInput(5, true);
    mmc.setDigitalInput(16, true);
    mmc.setDigitalInput(5, false);
    mmc.setAnalogInputCounts(1, 11);
    mmc.setAnalogInputCounts(10, 4095);
    mmc.setCurrentTransformerCounts(1, 33);
    mmc.setCurrentTransformerCounts(10, 44);

    assertThat(client.readInputRegisters(0x1349, 1).unsigned(0)).isEqualTo(0x8001);
    assertThat(new int[] {input(0x1335), input(0x133E), input(0x133F), input(0x1348)})
        .containsExactly(11, 4095, 33, 44);
  }

  @Test
  void forgetsAtPowerOffWhatWasNotSaved() throws IOException {
    write(0x0000, 1000);
    client.writeCoil(0, true);
    write(0x0000, 2000);
    write(0x1001, 77);
    client.writeCoil(0, false);

    mmc.powerCycle();

    assertThat(holding(0x0000)).isEqualTo(1000);
    assertThat(holding(0x1001)).isZero();
    assertThat(mmc.eepromWriteCount()).isEqualTo(1);
  }

  @Test
  void obeysBroadcastWritesInSilence() throws IOException {
    SimulatedMmc other = line.add(SimulatedMmc.modbus(9));
    ModbusBroadcast all = ModbusBroadcast.of(bus);

    all.writeRegister(0x0002, 30);
    all.send(new WriteMultipleRegisters(0x0003, Registers.of(100, 200)));
    all.writeCoil(0, true);

    assertThat(other.state())
        .isEqualTo(mmc.state())
        .hasToString(
            "RAM {0x0002=30, 0x0003=100, 0x0004=200}, EEPROM {0x0002=30, 0x0003=100, 0x0004=200},"
                + " EEPROM writes 1");
    assertThat(mmc.respond(Bytes.hex("00 05 0000 FF00 8DEB"))).isEqualTo(Bytes.EMPTY);
  }

  @Test
  void listensOnlyAtItsOwnBaudRate() throws IOException {
    line.add(SimulatedMmc.modbus(2)).setBaudRate(19_200);

    assertThatThrownBy(() -> ModbusClient.of(bus, 2).readInputRegisters(0x1130, 1))
        .isInstanceOf(NoReplyException.class);
    bus.close();
    try (Bus slow = Bus.open(line.at(LineSettings.of(19_200)))) {
      assertThat(ModbusClient.of(slow, 2).readInputRegisters(0x1130, 1).signed(0)).isEqualTo(250);
    }
  }

  @Test
  void hasTheSameStateAfterReadsAndHeatingButNotAfterAWriteOrSave() throws IOException {
    oven.controlAt(180);
    SimulatedMmc.State before = mmc.state();
    client.readHoldingRegisters(0x0000, 125);
    client.readInputRegisters(0x1130, 125);
    pass(60);
    assertThat(mmc.state()).isEqualTo(before).hasSameHashCodeAs(before);

    write(0x10FD, 1);
    SimulatedMmc.State written = mmc.state();
    assertThat(written).isNotEqualTo(before);

    client.writeCoil(0, true);
    SimulatedMmc.State saved = mmc.state();
    assertThat(saved).isNotEqualTo(written);
    client.writeCoil(0, true);
    assertThat(mmc.state()).isNotEqualTo(saved);
  }

  @Test
  void keepsAnsweringWithCodesThatTheManualLacks() throws IOException {
    for (int address : new int[] {0x0005, 0x0024, 0x0028, 0x0029, 0x1000, 0x1003}) {
      mmc.setRegister(address, 0xFFFF);
    }
    pass(10);

    assertThat(holding(0x0005)).isEqualTo(-1);
    assertThat(client.readInputRegisters(0x1130, 5)).isEqualTo(Registers.of(25, 0, 0, 0, 0x0F00));
  }

  @Test
  void namesTheValidRangeOfABadArgument() {
    assertRejected("1..9", () -> SimulatedMmc.modbus(10));
    assertRejected("1..32", () -> mmc.channel(0));
    assertRejected("1..32", () -> mmc.isAlarmActive(33));
    assertRejected("1..16", () -> mmc.setDigitalInput(17, true));
    assertRejected("0..4095", () -> mmc.setAnalogInputCounts(1, 4096));
    assertRejected("1..10", () -> mmc.setCurrentTransformerCounts(11, 0));
    assertRejected("38400", () -> mmc.setBaudRate(4800));
    assertRejected("3..4", () -> mmc.liveBlockAt(0x1130, 2));
    assertRejected("4352..65035", () -> mmc.liveBlockAt(0x1000, 3));
    assertRejected("0x0000..0x0067", () -> mmc.setRegister(0x0068, 0));
    assertRejected("0x0000..0x0067", () -> mmc.register(-1));
    assertRejected("-50.0..1370.0", () -> oven.controlAt(1370.1));
    assertRejected("-273.15", () -> oven.holdTemperature(Double.NaN));
    assertRejected("time constant", () -> oven.setThermalConstants(Duration.ZERO, 1, 1));
    assertThat(mmc.state()).isEqualTo(SimulatedMmc.modbus(1).state());
  }

  private static void assertRejected(String range, Runnable call) {
    assertThatIllegalArgumentException().isThrownBy(call::run).withMessageContaining(range);
  }
}
