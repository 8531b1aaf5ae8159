package dev.multidrop.devices.mmc;

import dev.multidrop.core.BusException;
import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The live values of several channels. Each channel that was asked for is in one of the two maps.
 *
 * @param values by channel number
 * @param failures why a channel has no values, by channel number; as a rule empty
 */
public record MmcSnapshot(
    SortedMap<Integer, LiveValues> values, SortedMap<Integer, BusException> failures) {
  /**
   * Keeps unmodifiable copies.
   *
   * @param values by channel number
   * @param failures by channel number
   */
  public MmcSnapshot {
    values = Collections.unmodifiableSortedMap(new TreeMap<>(values));
    failures = Collections.unmodifiableSortedMap(new TreeMap<>(failures));
  }

  /**
   * {@return one channel's values} Nothing is sent.
   *
   * @param number a channel that was asked for
   * @throws BusException why the channel could not be read, if so
   */
  public LiveValues channel(int number) throws BusException {
    LiveValues found = values.get(number);
    if (found != null) {
      return found;
    }
    BusException failure = failures.get(number);
    if (failure != null) {
      throw failure;
    }
    throw new IllegalArgumentException(
        "channel must be one of " + values.keySet() + ", but is " + number);
  }
}
