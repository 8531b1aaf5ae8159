package dev.multidrop.devices.mmc;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.BusException;
import dev.multidrop.core.RefusedException;
import dev.multidrop.devices.MmcController;
import dev.multidrop.devices.Quality;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.devices.SimulatedMmc;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MmcLiveValuesTest extends Bench {
  /** A controller that is only registers: channels 1 and 2, in °C with one decimal. */
  private MmcController withStatusOnChannel2(int status) {
    line.add(new RegisterMapDevice(7))
        .setHoldingRegisters(0x0028, Registers.of(0, 1))
        .setHoldingRegisters(0x00A8, Registers.of(0, 1))
        .setInputRegisters(0x1130, Registers.of(new int[16]))
        .setInputRegisters(0x1140, Registers.of(-123, 455, 1000, 0x8001, status));
    return MmcController.modbus(bus, 7);
  }

  @Test
  void allFiveRegistersAreDecoded() throws BusException {
    assertThat(withStatusOnChannel2(0x0100).channel(2).liveValues())
        .isEqualTo(
            new LiveValues(
                celsius(-12.3),
                45.5,
                100,
                RunMode.AUTOMATIC,
                ChannelFault.NONE,
                Optional.empty(),
                0x8001));
    assertThat(requests()).containsExactly("03 00A8", "04 1140");
  }

  @ParameterizedTest
  @CsvSource({
    "0x0100, NONE, OK",
    "0x1100, OPEN_WIRE, OPEN_WIRE",
    "0x2100, CONVERTER, DEVICE_FAULT",
    "0x3100, MEMORY, DEVICE_FAULT",
    "0x4100, AUTO_TUNE, OK",
    "0x5100, ABOVE_HIGH_LIMIT, OVER_RANGE",
    "0x6100, BELOW_LOW_LIMIT, UNDER_RANGE"
  })
  void theQualityComesFromTheStatusWord(int status, ChannelFault fault, Quality quality)
      throws BusException {
    MmcChannel channel = withStatusOnChannel2(status).channel(2);
    assertThat(channel.processValue().quality()).isEqualTo(quality);
    assertThat(channel.liveValues().fault()).isEqualTo(fault);
  }

  @ParameterizedTest
  @CsvSource({
    "0x0500, PROGRAM, 1, false",
    "0x0590, PROGRAM, 5, true",
    "0x05A0, PROGRAM, 6, false",
    "0x05F3, PROGRAM, 8, true",
    "0x06C0, HOLD, 7, false"
  })
  void theProgramStepComesFromTheStatusWord(int status, RunMode mode, int segment, boolean soaking)
      throws BusException {
    LiveValues live = withStatusOnChannel2(status).channel(2).liveValues();
    assertThat(live.runMode()).isEqualTo(mode);
    assertThat(live.programStep()).contains(new ProgramStep(segment, soaking));
  }

  @ParameterizedTest
  @CsvSource({
    "0xF100, error in WKNO of channel 2 holds the unknown code 15",
    "0x0800, run mode in WKNO of channel 2 holds the unknown code 8"
  })
  void anUnknownStatusSpoilsOnlyItsOwnChannel(int status, String message) throws BusException {
    MmcController controller = withStatusOnChannel2(status);
    assertThatThrownBy(controller.channel(2)::liveValues)
        .isInstanceOf(BusException.class)
        .hasMessageContaining(message);
    MmcSnapshot snapshot = controller.snapshot(1, 2);
    assertThat(snapshot.values()).containsOnlyKeys(1);
    assertThatThrownBy(() -> snapshot.channel(2))
        .isInstanceOf(BusException.class)
        .hasMessageContaining(message);
  }

  @Test
  void channelsThatAreNotFittedAreListedAndTheRestStayOneRead() throws BusException {
    MmcController controller = withStatusOnChannel2(0);
    MmcSnapshot snapshot = controller.snapshot(1, 2, 3, 20);
    assertThat(snapshot.values()).containsOnlyKeys(1, 2);
    assertThat(snapshot.failures()).containsOnlyKeys(3, 20);
    assertThat(requests())
        .filteredOn(request -> request.startsWith("04"))
        .containsExactly("04 1130");
    assertThatThrownBy(() -> controller.snapshot(3, 4)).isInstanceOf(RefusedException.class);
  }

  @ParameterizedTest
  @CsvSource({"4, 0x1400, INPUT_REGISTERS, 04 1450", "3, 0x1130, HOLDING_REGISTERS, 03 1180"})
  void theLiveBlockCanBeElsewhere(int function, int address, ReadFunction readWith, String request)
      throws BusException {
    sim.liveBlockAt(address, function);
    sim.channel(6).holdTemperature(66.6);
    MmcController moved = oven.withLiveBlock(address, readWith);
    assertThat(moved.channel(6).processValue()).isEqualTo(celsius(66.6));
    assertThat(requests()).endsWith(request);
    assertThat(moved.snapshot().channel(6).processValue()).isEqualTo(celsius(66.6));
  }

  @ParameterizedTest
  @CsvSource({"0x0800, OK", "0x1F00, OPEN_WIRE"})
  void theProcessValueDoesNotDependOnTheRunMode(int status, Quality quality) throws BusException {
    assertThat(withStatusOnChannel2(status).channel(2).processValue().quality()).isEqualTo(quality);
  }

  @Test
  void anUnknownErrorGivesNoProcessValue() {
    assertThatThrownBy(withStatusOnChannel2(0xF100).channel(2)::processValue)
        .hasMessageContaining("unknown code 15");
  }

  @Test
  void anErrorIsReportedWhateverTheOtherDigitsAre() throws BusException {
    MmcController controller = withStatusOnChannel2(0x1F00);
    LiveValues live = controller.channel(2).liveValues();
    assertThat(live.fault()).isEqualTo(ChannelFault.OPEN_WIRE);
    assertThat(live.runMode()).isEqualTo(RunMode.UNKNOWN);
    assertThat(controller.snapshot(1, 2).channel(2)).isEqualTo(live);
    assertThatIllegalArgumentException().isThrownBy(() -> first.setRunMode(RunMode.UNKNOWN));
  }

  @ParameterizedTest
  @CsvSource({"false, 2", "true,"})
  void blankDigitsAreNotTakenForStandbyOrTheFirstSegment(boolean blank, Integer segment)
      throws BusException {
    if (blank) {
      sim.blankStatusDigits();
    }
    first.setProgram(
        MmcProgram.empty()
            .then(ofSeconds(1), 30, ofSeconds(1))
            .then(ofMinutes(9), 90, ofMinutes(9)));
    first.setRunMode(RunMode.PROGRAM);
    line.advance(ofSeconds(10));
    sim.channel(1).openWire();
    LiveValues broken = first.liveValues();
    sim.channel(1).reconnectWire();
    first.setRunMode(RunMode.HOLD);
    assertThat(broken.runMode()).isEqualTo(RunMode.PROGRAM);
    assertThat(List.of(broken, first.liveValues()))
        .map(live -> live.programStep().map(ProgramStep::segment))
        .containsOnly(Optional.ofNullable(segment));
  }

  @ParameterizedTest
  @CsvSource({
    "250.5, 250.5 °C",
    "100, 100 °C",
    "-10, -10 °C",
    "1500, OVER_RANGE",
    "-90, UNDER_RANGE"
  })
  void theNumberBeyondALimitIsGivenAsFarAsTheSensorReaches(double temperature, String reading)
      throws BusException {
    first.setLimits(0, 200);
    sim.channel(1).holdTemperature(temperature);
    assertThat(first.processValueIgnoringLimits()).hasToString(reading);
    sim.channel(1).openWire();
    assertThat(first.processValueIgnoringLimits().quality()).isEqualTo(Quality.OPEN_WIRE);
  }

  @Test
  void aNumberThatIsHeldAtTheLimitIsNoMeasurement() throws BusException {
    first.write(MmcParameter.INPUT_TYPE, InputType.MILLIAMPERES);
    first.write(MmcParameter.CUT_OFF, CutOff.HIGH);
    first.setLimits(0, 100);
    sim.channel(1).holdSignal(22);
    sim.channel(1).forceError(SimulatedMmc.StatusError.ABOVE_HIGH_LIMIT);
    assertThat(first.processValueIgnoringLimits().quality()).isEqualTo(Quality.OVER_RANGE);
  }
}
