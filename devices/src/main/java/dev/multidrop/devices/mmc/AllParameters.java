package dev.multidrop.devices.mmc;

import dev.multidrop.devices.mmc.internal.RegisterMap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Every parameter, listed once. */
final class AllParameters {
  static final List<Parameter<?>> LIST = list();

  private AllParameters() {}

  private static List<Parameter<?>> list() {
    List<Parameter<?>> all = new ArrayList<>();
    Collections.addAll(
        all,
        Parameter.SET_POINT,
        Parameter.RAMP_PER_MINUTE,
        Parameter.SOFT_START,
        Parameter.MANUAL_HEATING_PERCENT,
        Parameter.MANUAL_COOLING_PERCENT,
        Parameter.RUN_MODE,
        Parameter.HYSTERESIS_COUNTS,
        Parameter.COOLING_HYSTERESIS_COUNTS,
        Parameter.DEAD_BAND_COUNTS,
        Parameter.INPUT_TYPE,
        Parameter.SCALE_LOW_COUNTS,
        Parameter.SCALE_HIGH_COUNTS,
        Parameter.CUT_OFF,
        Parameter.UNIT,
        Parameter.DECIMALS,
        Parameter.ACTION,
        Parameter.LOW_LIMIT,
        Parameter.HIGH_LIMIT,
        Parameter.FILTER,
        Parameter.TIME_BASE,
        Parameter.OUTPUTS_ON_FAULT,
        Parameter.SET_POINT_OFFSET,
        Parameter.PROCESS_VALUE_OFFSET,
        Parameter.PVSE_COUNTS,
        Parameter.PROGRAM_STAT_COUNTS,
        Parameter.PROGRAM_STAR_COUNTS,
        Parameter.PROGRAM_BAND_COUNTS);
    for (int set = 1; set <= RegisterMap.PID_SETS; set++) {
      all.add(Parameter.proportionalBandCounts(set));
      all.add(Parameter.integralTimeCounts(set));
      all.add(Parameter.derivativeTimeCounts(set));
      all.add(Parameter.manualResetCounts(set));
      all.add(Parameter.antiResetCounts(set));
      all.add(Parameter.coolingBandCounts(set));
      if (set < RegisterMap.PID_SETS) {
        all.add(Parameter.aspCounts(set));
      }
    }
    for (int output = 1; output <= RegisterMap.OUTPUTS; output++) {
      all.add(Parameter.outputCycle(output));
      all.add(Parameter.outputTrimHighCounts(output));
      all.add(Parameter.outputTrimLowCounts(output));
      all.add(Parameter.outputHighLimitPercent(output));
      all.add(Parameter.outputLowLimitPercent(output));
    }
    for (int segment = 1; segment <= RegisterMap.SEGMENTS; segment++) {
      all.add(Parameter.segmentRampTime(segment));
      all.add(Parameter.segmentTarget(segment));
      all.add(Parameter.segmentSoakTime(segment));
      all.add(Parameter.segmentSfCounts(segment));
      all.add(Parameter.segmentLnCounts(segment));
    }
    all.sort(Comparator.comparingInt(Parameter::address));
    return List.copyOf(all);
  }
}
