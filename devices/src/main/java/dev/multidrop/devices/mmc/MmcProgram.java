package dev.multidrop.devices.mmc;

import dev.multidrop.core.internal.Check;
import dev.multidrop.devices.internal.mmc.MmcAddresses;
import dev.multidrop.devices.internal.mmc.ScaledCodec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * A channel's ramp and soak program, which {@link RunMode#PROGRAM} runs. Start from {@link
 * #empty()} and add segments with {@link #then}.
 *
 * @param segments in the order in which they run
 */
public record MmcProgram(List<Segment> segments) {
  /**
   * One step of a program: a ramp to a target, and then a soak at that target.
   *
   * @param rampTime how long the set-point takes to reach the target; zero for a jump
   * @param target in the channel's unit
   * @param soakTime how long it stays there
   */
  public record Segment(Duration rampTime, double target, Duration soakTime) {
    /**
     * Refuses what no channel's scaling could make valid.
     *
     * @param rampTime whole seconds, up to 32767 minutes
     * @param target -32768 to 32767
     * @param soakTime whole seconds, up to 32767 minutes
     */
    public Segment {
      ScaledCodec.TIME.check("the ramp time", rampTime);
      ScaledCodec.SET_POINT.check("the target", target);
      ScaledCodec.TIME.check("the soak time", soakTime);
    }
  }

  /**
   * Creates a program, with its own copy of the list.
   *
   * @param segments at most 8
   */
  public MmcProgram {
    segments = List.copyOf(segments);
    Check.range("the number of segments", segments.size(), 0, MmcAddresses.SEGMENTS);
  }

  /** {@return the program without segments} */
  public static MmcProgram empty() {
    return new MmcProgram(List.of());
  }

  /**
   * {@return this program with one more segment at its end}
   *
   * @param rampTime how long the set-point takes to reach the target
   * @param target in the channel's unit
   * @param soakTime how long it stays there
   */
  public MmcProgram then(Duration rampTime, double target, Duration soakTime) {
    List<Segment> longer = new ArrayList<>(segments);
    longer.add(new Segment(rampTime, target, soakTime));
    return new MmcProgram(longer);
  }
}
