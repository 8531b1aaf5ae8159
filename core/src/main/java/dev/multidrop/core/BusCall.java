package dev.multidrop.core;

/**
 * Work on the bus that gives a result, such as {@code inputs::readAll}.
 *
 * @param <T> the result
 */
@FunctionalInterface
public interface BusCall<T> {
  /**
   * Does the work.
   *
   * @return the result, not null
   * @throws BusException if an exchange fails
   */
  T call() throws BusException;
}
