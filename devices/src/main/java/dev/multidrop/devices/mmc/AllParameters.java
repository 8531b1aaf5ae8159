package dev.multidrop.devices.mmc;

import dev.multidrop.devices.internal.mmc.MmcAddresses;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Every parameter, listed once. */
final class AllParameters {
  static final List<MmcParameter<?>> LIST = list();

  private AllParameters() {}

  private static List<MmcParameter<?>> list() {
    List<MmcParameter<?>> all = new ArrayList<>();
    Collections.addAll(
        all,
        MmcParameter.SET_POINT,
        MmcParameter.RAMP_PER_MINUTE,
        MmcParameter.SOFT_START,
        MmcParameter.MANUAL_HEATING_PERCENT,
        MmcParameter.MANUAL_COOLING_PERCENT,
        MmcParameter.RUN_MODE,
        MmcParameter.HYSTERESIS_COUNTS,
        MmcParameter.COOLING_HYSTERESIS_COUNTS,
        MmcParameter.DEAD_BAND_COUNTS,
        MmcParameter.INPUT_TYPE,
        MmcParameter.SCALE_LOW_COUNTS,
        MmcParameter.SCALE_HIGH_COUNTS,
        MmcParameter.CUT_OFF,
        MmcParameter.UNIT,
        MmcParameter.DECIMALS,
        MmcParameter.ACTION,
        MmcParameter.LOW_LIMIT,
        MmcParameter.HIGH_LIMIT,
        MmcParameter.FILTER,
        MmcParameter.TIME_BASE,
        MmcParameter.OUTPUTS_ON_FAULT,
        MmcParameter.SET_POINT_OFFSET,
        MmcParameter.PROCESS_VALUE_OFFSET,
        MmcParameter.PVSE_COUNTS,
        MmcParameter.PROGRAM_STAT_COUNTS,
        MmcParameter.PROGRAM_STAR_COUNTS,
        MmcParameter.PROGRAM_BAND_COUNTS);
    for (int set = 1; set <= MmcAddresses.PID_SETS; set++) {
      all.add(MmcParameter.proportionalBandCounts(set));
      all.add(MmcParameter.integralTimeCounts(set));
      all.add(MmcParameter.derivativeTimeCounts(set));
      all.add(MmcParameter.manualResetCounts(set));
      all.add(MmcParameter.antiResetCounts(set));
      all.add(MmcParameter.coolingBandCounts(set));
      if (set < MmcAddresses.PID_SETS) {
        all.add(MmcParameter.aspCounts(set));
      }
    }
    for (int output = 1; output <= MmcAddresses.OUTPUTS; output++) {
      all.add(MmcParameter.outputCycle(output));
      all.add(MmcParameter.outputTrimHighCounts(output));
      all.add(MmcParameter.outputTrimLowCounts(output));
      all.add(MmcParameter.outputHighLimitPercent(output));
      all.add(MmcParameter.outputLowLimitPercent(output));
    }
    for (int segment = 1; segment <= MmcAddresses.SEGMENTS; segment++) {
      all.add(MmcParameter.segmentRampTime(segment));
      all.add(MmcParameter.segmentTarget(segment));
      all.add(MmcParameter.segmentSoakTime(segment));
      all.add(MmcParameter.segmentSfCounts(segment));
      all.add(MmcParameter.segmentLnCounts(segment));
    }
    all.sort(Comparator.comparingInt(MmcParameter::address));
    return List.copyOf(all);
  }
}
