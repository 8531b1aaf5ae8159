package dev.multidrop.devices.mmc;

import dev.multidrop.core.internal.Check;
import dev.multidrop.devices.Unit;
import dev.multidrop.devices.internal.mmc.MmcAddresses;
import dev.multidrop.devices.internal.mmc.ScaledCodec;
import dev.multidrop.devices.internal.mmc.ScaledRow;
import dev.multidrop.devices.internal.mmc.UnscaledCodec;
import dev.multidrop.devices.internal.mmc.UnscaledRow;
import java.time.Duration;
import java.util.List;

/**
 * One of the 104 parameters of a channel, for {@link MmcChannel#read} and {@link MmcChannel#write}.
 *
 * <p>"Scaled" means in the channel's unit with its decimals. A name that ends in "counts" is the
 * register's signed 16-bit number, for which the manual gives no scaling; it is -32768 to 32767
 * unless stated.
 *
 * @param <T> the type of its value
 */
public sealed interface MmcParameter<T> permits UnscaledParameter, ScaledRow {
  /** SV: the set-point; scaled, from the low limit to the high limit. */
  MmcParameter<Double> SET_POINT = new ScaledRow<>("SV", 0x00, ScaledCodec.SET_POINT);

  /**
   * Ramp: how fast the set-point is approached, in the channel's unit per minute whatever the time
   * base; 0 for no ramp. At most 30000 counts per step of the time base. A rate that would round to
   * 0, or is not a whole number of counts per second on that time base, is refused.
   */
  MmcParameter<Double> RAMP_PER_MINUTE = new ScaledRow<>("Ramp", 0x01, ScaledCodec.RAMP);

  /** Soft: the soft-start time, or the delay of a delayed start; 0 to 30000 whole seconds. */
  UnscaledParameter<Duration> SOFT_START =
      new UnscaledRow<>("Soft", 0x02, UnscaledCodec.time(Duration.ofSeconds(1), 30_000));

  /** Hout: the heating output in {@link RunMode#MANUAL}; 0.0 to 100.0 %. */
  UnscaledParameter<Double> MANUAL_HEATING_PERCENT =
      new UnscaledRow<>("Hout", 0x03, UnscaledCodec.PERCENT);

  /** Cout: the cooling output in {@link RunMode#MANUAL}; 0.0 to 100.0 %. */
  UnscaledParameter<Double> MANUAL_COOLING_PERCENT =
      new UnscaledRow<>("Cout", 0x04, UnscaledCodec.PERCENT);

  /** Run: the run mode. */
  UnscaledParameter<RunMode> RUN_MODE = new UnscaledRow<>("Run", 0x05, UnscaledCodec.RUN_MODE);

  /** Hys: the hysteresis of on/off control. */
  UnscaledParameter<Integer> HYSTERESIS_COUNTS = new UnscaledRow<>("Hys", 0x0D, UnscaledCodec.RAW);

  /** CHys: the hysteresis of on/off cooling. */
  UnscaledParameter<Integer> COOLING_HYSTERESIS_COUNTS =
      new UnscaledRow<>("CHys", 0x0E, UnscaledCodec.RAW);

  /** DB: the dead band. */
  UnscaledParameter<Integer> DEAD_BAND_COUNTS = new UnscaledRow<>("DB", 0x0F, UnscaledCodec.RAW);

  /** Type: the sensor or signal. It changes only in standby: see {@link MmcChannel#write}. */
  UnscaledParameter<InputType> INPUT_TYPE =
      new UnscaledRow<>("Type", 0x24, UnscaledCodec.codes(InputType.values()));

  /** SCAL: the process value's counts at the low end of a linear signal; 0 to 30000. */
  UnscaledParameter<Integer> SCALE_LOW_COUNTS =
      new UnscaledRow<>("SCAL", 0x25, UnscaledCodec.counts(0, 30_000));

  /** SCAH: the process value's counts at the high end of a linear signal; 0 to 30000. */
  UnscaledParameter<Integer> SCALE_HIGH_COUNTS =
      new UnscaledRow<>("SCAH", 0x26, UnscaledCodec.counts(0, 30_000));

  /** Cut: where a linear input's value is held at the limits. */
  UnscaledParameter<CutOff> CUT_OFF =
      new UnscaledRow<>("Cut", 0x27, UnscaledCodec.codes(CutOff.values()));

  /**
   * Unit: {@link Unit#CELSIUS}, {@link Unit#FAHRENHEIT}, or {@link Unit#NONE} for a linear input.
   * The library converts no stored value, so it changes only in standby: see {@link
   * MmcChannel#write}.
   */
  UnscaledParameter<Unit> UNIT =
      new UnscaledRow<>(
          "Unit", 0x28, UnscaledCodec.codes(new Unit[] {Unit.CELSIUS, Unit.FAHRENHEIT, Unit.NONE}));

  /**
   * Dp: the decimals of scaled values; 0 or 1, and on a linear input also 2 or 3. The library
   * converts no stored value, so a set-point of 180.0 may become 1800. It changes only in standby:
   * see {@link MmcChannel#write}.
   */
  UnscaledParameter<Integer> DECIMALS = new UnscaledRow<>("Dp", 0x29, UnscaledCodec.DECIMALS);

  /** Act: whether the output heats or cools. */
  UnscaledParameter<ControlAction> ACTION =
      new UnscaledRow<>("Act", 0x2A, UnscaledCodec.codes(ControlAction.values()));

  /** LoLt: the low limit; scaled, from the bottom of the input type's range to the high limit. */
  MmcParameter<Double> LOW_LIMIT = new ScaledRow<>("LoLt", 0x2B, ScaledCodec.LOW_LIMIT);

  /** HiLt: the high limit; scaled, from the low limit to the top of the input type's range. */
  MmcParameter<Double> HIGH_LIMIT = new ScaledRow<>("HiLt", 0x2C, ScaledCodec.HIGH_LIMIT);

  /** FiLt: the input filter's time constant; 0 to 99.9 s in steps of 0.1 s. */
  UnscaledParameter<Duration> FILTER =
      new UnscaledRow<>("FiLt", 0x2D, UnscaledCodec.time(Duration.ofMillis(100), 999));

  /**
   * PTME: the step of the ramp, of segment times and of alarm delays. The library converts none of
   * them, so it changes only in standby: see {@link MmcChannel#write}.
   */
  UnscaledParameter<TimeBase> TIME_BASE =
      new UnscaledRow<>("PTME", 0x2E, UnscaledCodec.codes(TimeBase.values()));

  /** EROP: which outputs are on while the channel has a fault. */
  UnscaledParameter<OutputsOnFault> OUTPUTS_ON_FAULT =
      new UnscaledRow<>("EROP", 0x2F, UnscaledCodec.codes(OutputsOnFault.values()));

  /** SPOF: added to the set-point for control, but not shown; scaled, within ±30000 counts. */
  MmcParameter<Double> SET_POINT_OFFSET = new ScaledRow<>("SPOF", 0x30, ScaledCodec.OFFSET);

  /** PVOF: the correction of the measured value; scaled, within ±30000 counts. */
  MmcParameter<Double> PROCESS_VALUE_OFFSET = new ScaledRow<>("PVOF", 0x31, ScaledCodec.OFFSET);

  /** PVSE, which the manual does not explain. */
  UnscaledParameter<Integer> PVSE_COUNTS = new UnscaledRow<>("PVSE", 0x32, UnscaledCodec.RAW);

  /** STAT of the program, which the manual does not explain. */
  UnscaledParameter<Integer> PROGRAM_STAT_COUNTS =
      new UnscaledRow<>("STAT", 0x3D, UnscaledCodec.RAW);

  /** STAR of the program, which the manual does not explain. */
  UnscaledParameter<Integer> PROGRAM_STAR_COUNTS =
      new UnscaledRow<>("STAR", 0x3E, UnscaledCodec.RAW);

  /** BAND of the program, which the manual does not explain. */
  UnscaledParameter<Integer> PROGRAM_BAND_COUNTS =
      new UnscaledRow<>("BAND", 0x3F, UnscaledCodec.RAW);

  /**
   * {@return Pb: a PID set's proportional band}
   *
   * @param set 1 to 4
   */
  static UnscaledParameter<Integer> proportionalBandCounts(int set) {
    return pid("Pb", set, 0);
  }

  /**
   * {@return Ti: a PID set's integral time}
   *
   * @param set 1 to 4
   */
  static UnscaledParameter<Integer> integralTimeCounts(int set) {
    return pid("Ti", set, 1);
  }

  /**
   * {@return Td: a PID set's derivative time}
   *
   * @param set 1 to 4
   */
  static UnscaledParameter<Integer> derivativeTimeCounts(int set) {
    return pid("Td", set, 2);
  }

  /**
   * {@return Mr: a PID set's manual reset}
   *
   * @param set 1 to 4
   */
  static UnscaledParameter<Integer> manualResetCounts(int set) {
    return pid("Mr", set, 3);
  }

  /**
   * {@return Ar: a PID set's anti-reset windup}
   *
   * @param set 1 to 4
   */
  static UnscaledParameter<Integer> antiResetCounts(int set) {
    return pid("Ar", set, 4);
  }

  /**
   * {@return CPb: a PID set's proportional band for cooling}
   *
   * @param set 1 to 4
   */
  static UnscaledParameter<Integer> coolingBandCounts(int set) {
    return pid("CPb", set, 5);
  }

  /**
   * {@return ASP of a PID set, which the manual does not explain}
   *
   * @param set 1 to 3; the fourth has none
   */
  static UnscaledParameter<Integer> aspCounts(int set) {
    return pid("ASP", Check.range("a PID set with ASP", set, 1, 3), 6);
  }

  /**
   * {@return 01CT or 02CT: how a control output is driven}
   *
   * @param output 1 or 2
   */
  static UnscaledParameter<OutputCycle> outputCycle(int output) {
    return output("CT", output, 0, UnscaledCodec.CYCLE);
  }

  /**
   * {@return 01CH or 02CH: the trim of a linear output's high end; 0 to 8000}
   *
   * @param output 1 or 2
   */
  static UnscaledParameter<Integer> outputTrimHighCounts(int output) {
    return output("CH", output, 1, UnscaledCodec.TRIM);
  }

  /**
   * {@return 01CL or 02CL: the trim of a linear output's low end; 0 to 8000}
   *
   * @param output 1 or 2
   */
  static UnscaledParameter<Integer> outputTrimLowCounts(int output) {
    return output("CL", output, 2, UnscaledCodec.TRIM);
  }

  /**
   * {@return 01UH or 02UH: the most that an output gives; 0.0 to 100.0 %}
   *
   * @param output 1 or 2
   */
  static UnscaledParameter<Double> outputHighLimitPercent(int output) {
    return output("UH", output, 3, UnscaledCodec.PERCENT);
  }

  /**
   * {@return 01UL or 02UL: the least that an output gives; 0.0 to 100.0 %}
   *
   * @param output 1 or 2
   */
  static UnscaledParameter<Double> outputLowLimitPercent(int output) {
    return output("UL", output, 4, UnscaledCodec.PERCENT);
  }

  /**
   * {@return RT: a program segment's ramp time; 0 to 32767 whole steps of the time base}
   *
   * @param segment 1 to 8
   */
  static MmcParameter<Duration> segmentRampTime(int segment) {
    return new ScaledRow<>("RT" + segment, MmcAddresses.segment(segment), ScaledCodec.TIME);
  }

  /**
   * {@return SP: a program segment's target; scaled, from the low limit to the high limit}
   *
   * @param segment 1 to 8
   */
  static MmcParameter<Double> segmentTarget(int segment) {
    return new ScaledRow<>(
        "SP" + segment, MmcAddresses.segment(segment) + 1, ScaledCodec.SET_POINT);
  }

  /**
   * {@return ST: a program segment's soak time; 0 to 32767 whole steps of the time base}
   *
   * @param segment 1 to 8
   */
  static MmcParameter<Duration> segmentSoakTime(int segment) {
    return new ScaledRow<>("ST" + segment, MmcAddresses.segment(segment) + 2, ScaledCodec.TIME);
  }

  /**
   * {@return SF of a program segment, which the manual does not explain}
   *
   * @param segment 1 to 8
   */
  static UnscaledParameter<Integer> segmentSfCounts(int segment) {
    return new UnscaledRow<>("SF" + segment, MmcAddresses.segment(segment) + 3, UnscaledCodec.RAW);
  }

  /**
   * {@return LN of a program segment, which the manual does not explain}
   *
   * @param segment 1 to 8
   */
  static UnscaledParameter<Integer> segmentLnCounts(int segment) {
    return new UnscaledRow<>("LN" + segment, MmcAddresses.segment(segment) + 4, UnscaledCodec.RAW);
  }

  /** {@return all 104 parameters, in the order of their addresses} */
  static List<MmcParameter<?>> all() {
    return AllParameters.LIST;
  }

  private static UnscaledParameter<Integer> pid(String term, int set, int place) {
    return new UnscaledRow<>(term + set, MmcAddresses.pidSet(set) + place, UnscaledCodec.RAW);
  }

  private static <T> UnscaledParameter<T> output(
      String name, int output, int place, UnscaledCodec<T> codec) {
    return new UnscaledRow<>("0" + output + name, MmcAddresses.output(output) + place, codec);
  }

  /** {@return the manual's name for it, such as {@code LoLt} or {@code Pb2}} */
  String mnemonic();

  /** {@return its holding register on channel 1} Each further channel is 0x80 higher. */
  int address();
}
