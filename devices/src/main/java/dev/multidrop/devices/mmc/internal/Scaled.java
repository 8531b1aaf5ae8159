package dev.multidrop.devices.mmc.internal;

import dev.multidrop.core.BusException;
import java.time.Duration;

/** Turns a value into counts and back in a way that depends on how the channel is set up. */
public interface Scaled<T> {
  Scaled<Double> SET_POINT =
      new Amount(Short.MIN_VALUE, Short.MAX_VALUE, Block::lowLimit, Block::highLimit);
  Scaled<Double> LIMIT = new Amount(-30_000, 30_000, Block::inputMinimum, Block::inputMaximum);
  Scaled<Double> LOW_LIMIT =
      new Amount(
          -30_000,
          30_000,
          Block::inputMinimum,
          setup -> Math.min(setup.highLimit(), setup.inputMaximum()));
  Scaled<Double> HIGH_LIMIT =
      new Amount(
          -30_000,
          30_000,
          setup -> Math.max(setup.lowLimit(), setup.inputMinimum()),
          Block::inputMaximum);
  Scaled<Double> OFFSET = Amount.ofCounts(-30_000, 30_000);
  Scaled<Double> ALARM_SET_POINT = Amount.ofCounts(Short.MIN_VALUE, Short.MAX_VALUE);
  Scaled<Double> HYSTERESIS = Amount.ofCounts(0, Short.MAX_VALUE);
  Scaled<Double> RAMP = new RampRate();
  Scaled<Duration> TIME = new StepTime();

  /** Refuses a value that no setup could make valid. */
  void check(String what, T value);

  /** The counts of a checked value, or a refusal if it does not suit this setup. */
  int encode(String what, T value, Block setup) throws BusException;

  T decode(Word word, Block setup) throws BusException;

  /** Whether decoding needs more than the unit and decimals, which are all that is cached. */
  boolean needsTimeBase();
}
