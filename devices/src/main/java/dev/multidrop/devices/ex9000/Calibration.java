package dev.multidrop.devices.ex9000;

import dev.multidrop.core.BusException;

/**
 * A module with calibration enabled, for a try-with-resources block. A step with the wrong
 * reference applied spoils every later reading. Let the module warm up for 30 minutes, then do zero
 * and span in that order; the manuals ask for three rounds. No step is ever sent twice.
 *
 * <p>Mock this interface in tests, but do not implement it: it may gain methods.
 */
public interface Calibration extends AutoCloseable {
  /**
   * Takes the present input as zero. From the second round on, it first sends {@code ~AAE1} again,
   * as the manuals' procedure does.
   *
   * @throws BusException if the exchange fails
   * @throws IllegalStateException if this scope is closed
   */
  void zero() throws BusException;

  /**
   * Takes the present input as the span reference.
   *
   * @throws BusException if the exchange fails
   * @throws IllegalStateException if this scope is closed, or if it is for one channel of an RTD
   *     module and {@link #zero()} has not been done
   */
  void span() throws BusException;

  /**
   * Disables calibration with {@code ~AAE0}, and enables again any channels that the scope
   * disabled. It tries up to three times, also on an interrupted thread, which keeps its flag.
   * After it has succeeded, closing again does nothing.
   *
   * @throws BusException if the module did not confirm; closing again tries again
   */
  @Override
  void close() throws BusException;
}
