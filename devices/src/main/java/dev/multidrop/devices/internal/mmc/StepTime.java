package dev.multidrop.devices.internal.mmc;

import dev.multidrop.core.BusException;
import java.time.Duration;

/** A time that the controller counts in steps of the channel's time base. */
final class StepTime implements ScaledCodec<Duration> {
  @Override
  public void check(String what, Duration time) {
    Counts.steps(what, time, Duration.ofSeconds(1), 60L * Short.MAX_VALUE);
  }

  @Override
  public int encode(String what, Duration time, ChannelRegisters setup) throws BusException {
    return Counts.steps(what + " on this time base", time, setup.timeStep(), Short.MAX_VALUE);
  }

  @Override
  public Duration decode(RegisterValue word, ChannelRegisters setup) throws BusException {
    return setup.timeStep().multipliedBy(word.within(0, Short.MAX_VALUE));
  }

  @Override
  public boolean needsTimeBase() {
    return true;
  }
}
