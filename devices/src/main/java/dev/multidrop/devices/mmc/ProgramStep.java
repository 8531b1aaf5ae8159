package dev.multidrop.devices.mmc;

import dev.multidrop.core.internal.Check;
import dev.multidrop.devices.internal.mmc.MmcAddresses;

/**
 * Where a channel's program is.
 *
 * @param segment 1 to 8
 * @param soaking true at the segment's target, false on the ramp to it
 */
public record ProgramStep(int segment, boolean soaking) {
  /**
   * Creates a step of one of the eight segments.
   *
   * @param segment 1 to 8
   * @param soaking whether the target is reached
   */
  public ProgramStep {
    Check.range("segment", segment, 1, MmcAddresses.SEGMENTS);
  }
}
