package dev.multidrop.devices.mmc.internal;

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
record Amount(int least, int most, Bound low, Bound high) implements Scaled<Double> {
  interface Bound {
    int counts(Block setup) throws BusException;
  }

  static Amount ofCounts(int least, int most) {
    return new Amount(least, most, setup -> least, setup -> most);
  }

  @Override
  public void check(String what, Double value) {
    Check.range(what, requireNonNull(value, what), (double) least, (double) most);
  }

  @Override
  public int encode(String what, Double value, Block setup) throws BusException {
    int decimals = setup.decimals();
    Check.range(
        setup.withUnit(what),
        value,
        Counts.value(low.counts(setup), decimals),
        Counts.value(high.counts(setup), decimals));
    return Counts.rounded(value, decimals);
  }

  @Override
  public Double decode(Word word, Block setup) throws BusException {
    // A number in a unit that nobody knows is no value.
    setup.unit();
    return Counts.value(word.counts(), setup.decimals());
  }

  @Override
  public boolean needsTimeBase() {
    return false;
  }
}
