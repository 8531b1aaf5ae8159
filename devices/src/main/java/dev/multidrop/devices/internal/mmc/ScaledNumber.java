package dev.multidrop.devices.internal.mmc;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.BusException;
import dev.multidrop.core.internal.Check;

/**
 * A number in the channel's unit.
 *
 * @param least the lowest value under any setup
 * @param most the highest value under any setup
 * @param low the lowest counts under a given setup
 * @param high the highest counts under a given setup
 */
record ScaledNumber(int least, int most, Bound low, Bound high) implements ScaledCodec<Double> {
  interface Bound {
    int counts(ChannelRegisters setup) throws BusException;
  }

  static ScaledNumber ofCounts(int least, int most) {
    return new ScaledNumber(least, most, setup -> least, setup -> most);
  }

  @Override
  public void check(String what, Double value) {
    Check.range(what, requireNonNull(value, what), (double) least, (double) most);
  }

  @Override
  public int encode(String what, Double value, ChannelRegisters setup) throws BusException {
    int decimals = setup.decimals();
    Check.range(
        setup.withUnit(what),
        value,
        Counts.value(low.counts(setup), decimals),
        Counts.value(high.counts(setup), decimals));
    return Counts.rounded(value, decimals);
  }

  @Override
  public Double decode(RegisterValue word, ChannelRegisters setup) throws BusException {
    // A number in a unit that nobody knows is no value.
    setup.unit();
    return Counts.value(word.counts(), setup.decimals());
  }

  @Override
  public boolean needsTimeBase() {
    return false;
  }
}
