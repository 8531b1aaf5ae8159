package dev.multidrop.devices.internal.mmc;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.BusException;
import dev.multidrop.core.internal.Check;
import java.time.Duration;

/** A rate per minute, which the controller counts per step of its time base. */
final class RampRate implements ScaledCodec<Double> {
  private static final int MOST_COUNTS = 30_000;

  @Override
  public void check(String what, Double rate) {
    Check.range(what + " per minute", requireNonNull(rate, what), 0.0, 60.0 * MOST_COUNTS);
  }

  @Override
  public int encode(String what, Double rate, ChannelRegisters setup) throws BusException {
    int decimals = setup.decimals();
    int steps = stepsPerMinute(setup);
    String name = setup.withUnit(what) + " per minute";
    Check.range(name, rate, 0.0, Counts.value(MOST_COUNTS * steps, decimals));
    int perMinute = Counts.rounded(rate, decimals);
    // Zero counts switch the ramp off, and rounding to counts per second could double a rate.
    if (perMinute % steps != 0 || (perMinute == 0 && rate > 0)) {
      throw new IllegalArgumentException(
          name
              + " must be a multiple of "
              + Counts.value(steps, decimals)
              + " with this channel's decimals and time base, but is "
              + rate);
    }
    return perMinute / steps;
  }

  @Override
  public Double decode(RegisterValue word, ChannelRegisters setup) throws BusException {
    setup.unit();
    return Counts.value(word.counts() * stepsPerMinute(setup), setup.decimals());
  }

  @Override
  public boolean needsTimeBase() {
    return true;
  }

  private static int stepsPerMinute(ChannelRegisters setup) throws BusException {
    return (int) Duration.ofMinutes(1).dividedBy(setup.timeStep());
  }
}
