package dev.multidrop.devices.internal.mmc;

import dev.multidrop.core.BusException;
import java.time.Duration;

/** Turns a value into counts and back in a way that depends on how the channel is set up. */
public interface ScaledCodec<T> {
  ScaledCodec<Double> SET_POINT =
      new ScaledNumber(
          Short.MIN_VALUE,
          Short.MAX_VALUE,
          ChannelRegisters::lowLimit,
          ChannelRegisters::highLimit);
  ScaledCodec<Double> LIMIT =
      new ScaledNumber(
          -30_000, 30_000, ChannelRegisters::inputMinimum, ChannelRegisters::inputMaximum);
  ScaledCodec<Double> LOW_LIMIT =
      new ScaledNumber(
          -30_000,
          30_000,
          ChannelRegisters::inputMinimum,
          setup -> Math.min(setup.highLimit(), setup.inputMaximum()));
  ScaledCodec<Double> HIGH_LIMIT =
      new ScaledNumber(
          -30_000,
          30_000,
          setup -> Math.max(setup.lowLimit(), setup.inputMinimum()),
          ChannelRegisters::inputMaximum);
  ScaledCodec<Double> OFFSET = ScaledNumber.ofCounts(-30_000, 30_000);
  ScaledCodec<Double> ANY_NUMBER = ScaledNumber.ofCounts(Short.MIN_VALUE, Short.MAX_VALUE);
  ScaledCodec<Double> HYSTERESIS = ScaledNumber.ofCounts(0, Short.MAX_VALUE);
  ScaledCodec<Double> RAMP = new RampRate();
  ScaledCodec<Duration> TIME = new StepTime();

  /** Refuses a value that no setup could make valid. */
  void check(String what, T value);

  /** The counts of a checked value, or a refusal if it does not suit this setup. */
  int encode(String what, T value, ChannelRegisters setup) throws BusException;

  T decode(RegisterValue word, ChannelRegisters setup) throws BusException;

  /** Whether decoding needs more than the unit and decimals, which are all that is cached. */
  boolean needsTimeBase();
}
