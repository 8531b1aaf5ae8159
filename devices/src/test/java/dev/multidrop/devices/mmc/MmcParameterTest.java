package dev.multidrop.devices.mmc;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.BusException;
import dev.multidrop.devices.MmcController;
import dev.multidrop.devices.Unit;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.RegisterMapDevice;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class MmcParameterTest extends Bench {
  /** The manual's map for channel 1. */
  private static final String MAP =
      """
      SV 00 Ramp 01 Soft 02 Hout 03 Cout 04 Run 05
      Pb1 06 Ti1 07 Td1 08 Mr1 09 Ar1 0A CPb1 0B ASP1 0C Hys 0D CHys 0E DB 0F
      Pb2 10 Ti2 11 Td2 12 Mr2 13 Ar2 14 CPb2 15 ASP2 16
      Pb3 17 Ti3 18 Td3 19 Mr3 1A Ar3 1B CPb3 1C ASP3 1D
      Pb4 1E Ti4 1F Td4 20 Mr4 21 Ar4 22 CPb4 23
      Type 24 SCAL 25 SCAH 26 Cut 27 Unit 28 Dp 29 Act 2A LoLt 2B HiLt 2C
      FiLt 2D PTME 2E EROP 2F SPOF 30 PVOF 31 PVSE 32
      01CT 33 01CH 34 01CL 35 01UH 36 01UL 37 02CT 38 02CH 39 02CL 3A 02UH 3B 02UL 3C
      STAT 3D STAR 3E BAND 3F
      RT1 40 SP1 41 ST1 42 SF1 43 LN1 44 RT2 45 SP2 46 ST2 47 SF2 48 LN2 49
      RT3 4A SP3 4B ST3 4C SF3 4D LN3 4E RT4 4F SP4 50 ST4 51 SF4 52 LN4 53
      RT5 54 SP5 55 ST5 56 SF5 57 LN5 58 RT6 59 SP6 5A ST6 5B SF6 5C LN6 5D
      RT7 5E SP7 5F ST7 60 SF7 61 LN7 62 RT8 63 SP8 64 ST8 65 SF8 66 LN8 67
      """;

  private final RegisterMapDevice registers = line.add(new RegisterMapDevice(5));

  /** A value, and its counts on a channel with one decimal and times in seconds. */
  record Sample<T>(MmcParameter<T> parameter, T value, int counts) {
    void write(MmcChannel channel) throws BusException {
      channel.write(parameter, value);
    }
  }

  private static <T> Sample<T> sample(MmcParameter<T> parameter, T value, int counts) {
    return new Sample<>(parameter, value, counts);
  }

  static List<Sample<?>> samples() {
    List<Sample<?>> all = new ArrayList<>();
    all.add(sample(MmcParameter.SET_POINT, -12.3, -123));
    all.add(sample(MmcParameter.RAMP_PER_MINUTE, 30.0, 5));
    all.add(sample(MmcParameter.SOFT_START, ofMinutes(500), 30_000));
    all.add(sample(MmcParameter.MANUAL_HEATING_PERCENT, 100.0, 1000));
    all.add(sample(MmcParameter.MANUAL_COOLING_PERCENT, 0.1, 1));
    all.add(sample(MmcParameter.RUN_MODE, RunMode.MANUAL, 4));
    all.add(sample(MmcParameter.HYSTERESIS_COUNTS, 11, 11));
    all.add(sample(MmcParameter.COOLING_HYSTERESIS_COUNTS, 12, 12));
    all.add(sample(MmcParameter.DEAD_BAND_COUNTS, -13, -13));
    all.add(sample(MmcParameter.INPUT_TYPE, InputType.THERMOCOUPLE_R, 5));
    all.add(sample(MmcParameter.SCALE_LOW_COUNTS, 14, 14));
    all.add(sample(MmcParameter.SCALE_HIGH_COUNTS, 30_000, 30_000));
    all.add(sample(MmcParameter.CUT_OFF, CutOff.HIGH, 2));
    all.add(sample(MmcParameter.UNIT, Unit.FAHRENHEIT, 1));
    all.add(sample(MmcParameter.DECIMALS, 0, 0));
    all.add(sample(MmcParameter.ACTION, ControlAction.COOLING, 0));
    all.add(sample(MmcParameter.LOW_LIMIT, -20.5, -205));
    all.add(sample(MmcParameter.HIGH_LIMIT, 400.5, 4005));
    all.add(sample(MmcParameter.FILTER, ofMillis(99_900), 999));
    all.add(sample(MmcParameter.TIME_BASE, TimeBase.MINUTES, 1));
    all.add(sample(MmcParameter.OUTPUTS_ON_FAULT, OutputsOnFault.SECOND_ON, 2));
    all.add(sample(MmcParameter.SET_POINT_OFFSET, -3000.0, -30_000));
    all.add(sample(MmcParameter.PROCESS_VALUE_OFFSET, 1.5, 15));
    all.add(sample(MmcParameter.PVSE_COUNTS, 15, 15));
    all.add(sample(MmcParameter.PROGRAM_STAT_COUNTS, 16, 16));
    all.add(sample(MmcParameter.PROGRAM_STAR_COUNTS, 17, 17));
    all.add(sample(MmcParameter.PROGRAM_BAND_COUNTS, 18, 18));
    for (int set = 1; set <= 4; set++) {
      all.add(sample(MmcParameter.proportionalBandCounts(set), 110 + set, 110 + set));
      all.add(sample(MmcParameter.integralTimeCounts(set), 120 + set, 120 + set));
      all.add(sample(MmcParameter.derivativeTimeCounts(set), 130 + set, 130 + set));
      all.add(sample(MmcParameter.manualResetCounts(set), 140 + set, 140 + set));
      all.add(sample(MmcParameter.antiResetCounts(set), 150 + set, 150 + set));
      all.add(sample(MmcParameter.coolingBandCounts(set), 160 + set, 160 + set));
    }
    for (int set = 1; set <= 3; set++) {
      all.add(sample(MmcParameter.aspCounts(set), 170 + set, 170 + set));
    }
    for (int output = 1; output <= 2; output++) {
      all.add(
          sample(
              MmcParameter.outputCycle(output),
              OutputCycle.of(ofSeconds(58 + output)),
              58 + output));
      all.add(sample(MmcParameter.outputTrimHighCounts(output), 7000 + output, 7000 + output));
      all.add(sample(MmcParameter.outputTrimLowCounts(output), 900 + output, 900 + output));
      all.add(
          sample(MmcParameter.outputHighLimitPercent(output), 80.5 + output, 805 + 10 * output));
      all.add(sample(MmcParameter.outputLowLimitPercent(output), 0.5 + output, 5 + 10 * output));
    }
    for (int segment = 1; segment <= 8; segment++) {
      all.add(sample(MmcParameter.segmentRampTime(segment), ofMinutes(segment), 60 * segment));
      all.add(sample(MmcParameter.segmentTarget(segment), 100.5 + segment, 1005 + 10 * segment));
      all.add(
          sample(
              MmcParameter.segmentSoakTime(segment), ofMinutes(10 + segment), 600 + 60 * segment));
      all.add(sample(MmcParameter.segmentSfCounts(segment), 20 + segment, 20 + segment));
      all.add(sample(MmcParameter.segmentLnCounts(segment), 30 + segment, 30 + segment));
    }
    return all;
  }

  @Test
  void everyParameterHasTheAddressInTheManual() {
    assertThat(MmcParameter.all()).hasSize(104);
    assertThat(
            MmcParameter.all().stream()
                .map(row -> String.format(Locale.ROOT, "%s %02X", row.mnemonic(), row.address()))
                .collect(Collectors.joining(" ")))
        .isEqualToNormalizingWhitespace(MAP);
  }

  @Test
  void theSamplesCoverEveryParameter() {
    assertThat(samples())
        .<MmcParameter<?>>extracting(Sample::parameter)
        .containsExactlyInAnyOrderElementsOf(MmcParameter.all());
  }

  @ParameterizedTest
  @MethodSource("samples")
  void aParameterGoesToItsRegisterAndComesBack(Sample<?> sample) throws BusException {
    MmcChannel channel = oven.channel(16);
    assertThat(channel.read(sample.parameter())).isNotEqualTo(sample.value());
    sample.write(channel);
    assertThat(sim.register(0x0780 + sample.parameter().address())).isEqualTo(sample.counts());
    assertThat(channel.read(sample.parameter())).isEqualTo(sample.value());
    assertThat(writes()).hasSize(1);
  }

  @Test
  void everyCodeMeansWhatTheManualSays() throws BusException {
    assertThat(meanings(MmcParameter.RUN_MODE, 0, 7))
        .isEqualTo(
            "STANDBY AUTOMATIC AUTO_TUNE AUTO_TUNE_BELOW_SET_POINT MANUAL PROGRAM HOLD DELAYED_START");
    assertThat(meanings(MmcParameter.INPUT_TYPE, 0, 13).replace("THERMOCOUPLE_", ""))
        .isEqualTo("J K T E B R S N C PT100_DIN PT100_JIS MILLIAMPERES MILLIVOLTS VOLTS");
    assertThat(meanings(MmcParameter.CUT_OFF, 0, 3)).isEqualTo("NONE LOW HIGH BOTH");
    assertThat(meanings(MmcParameter.UNIT, 0, 2)).isEqualTo("CELSIUS FAHRENHEIT NONE");
    assertThat(meanings(MmcParameter.ACTION, 0, 1)).isEqualTo("COOLING HEATING");
    assertThat(meanings(MmcParameter.TIME_BASE, 0, 1)).isEqualTo("SECONDS MINUTES");
    assertThat(meanings(MmcParameter.OUTPUTS_ON_FAULT, 0, 3))
        .isEqualTo("BOTH_OFF FIRST_ON SECOND_ON BOTH_ON");
    assertThat(meanings(MmcParameter.outputCycle(2), -5, -4))
        .isEqualTo("RETRANSMIT_SET_POINT RETRANSMIT_PROCESS_VALUE");
    assertThat(meanings(MmcParameter.outputCycle(2), 0, 1)).isEqualTo("LINEAR 1 s");
  }

  /** Reads each code, and checks that writing its meaning sends the same code. */
  private <T> String meanings(MmcParameter<T> parameter, int from, int to) throws BusException {
    MmcChannel channel = MmcController.modbus(bus, 5).channel(1);
    // A change of the scaling also reads the run mode and the alarms.
    registers.setHoldingRegisters(0, Registers.of(new int[104]));
    for (int alarm = 0; alarm < 32; alarm++) {
      registers.setHoldingRegisters(0x1000 + 8 * alarm, Registers.of(new int[6]));
    }
    List<String> meanings = new ArrayList<>();
    for (int code = from; code <= to; code++) {
      registers.setHoldingRegisters(parameter.address(), Registers.of(code));
      T meaning = channel.read(parameter);
      registers.setHoldingRegisters(parameter.address(), Registers.of(99));
      channel.write(parameter, meaning);
      assertThat(registers.holdingRegisters(parameter.address(), 1).signed(0)).isEqualTo(code);
      meanings.add(meaning.toString());
    }
    return String.join(" ", meanings);
  }

  @ParameterizedTest
  @CsvSource({
    "Run, 8",
    "Type, 14",
    "Cut, 4",
    "Unit, 3",
    "Dp, 4",
    "Act, 2",
    "PTME, 2",
    "EROP, -1",
    "01CT, -3",
    "02CT, 61",
    "ST1, -2"
  })
  void anUnknownCodeIsNamed(String mnemonic, int code) {
    MmcParameter<?> parameter =
        MmcParameter.all().stream()
            .filter(row -> row.mnemonic().equals(mnemonic))
            .findAny()
            .orElseThrow();
    sim.setRegister(0x0100 + parameter.address(), code);
    assertThatThrownBy(() -> oven.channel(3).read(parameter))
        .isInstanceOf(BusException.class)
        .hasMessageContaining(
            "Modbus device 4: " + mnemonic + " of channel 3 holds the unknown code " + code);
  }

  @Test
  void timesAndRampsFollowAPanelsChangeOfTheTimeBase() throws BusException {
    first.write(MmcParameter.segmentSoakTime(1), ofMinutes(2));
    assertThat(sim.register(0x42)).isEqualTo(120);
    sim.setRegister(PTME, 1);
    assertThat(first.read(MmcParameter.segmentSoakTime(1))).isEqualTo(Duration.ofHours(2));
    first.write(MmcParameter.segmentSoakTime(1), ofMinutes(2));
    first.write(MmcParameter.RAMP_PER_MINUTE, 2.5);
    assertThat(sim.register(0x42)).isEqualTo(2);
    assertThat(sim.register(0x01)).isEqualTo(25);
    assertThat(first.read(MmcParameter.RAMP_PER_MINUTE)).isEqualTo(2.5);
  }

  @ParameterizedTest
  @CsvSource({"180.04, 1800", "180.05, 1801", "-0.05, -1", "-0.04, 0", "1.15, 12", "1370, 13700"})
  void extraDecimalsRoundHalvesAwayFromZero(double value, int counts) throws BusException {
    sim.setRegister(0, 77);
    first.setSetPoint(value);
    assertThat(sim.register(0)).isEqualTo(counts);
  }
}
