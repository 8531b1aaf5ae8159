package dev.multidrop.core;

/** Work on the bus that gives no result, such as {@code () -> relays.set(0, true)}. */
@FunctionalInterface
public interface BusAction {
  /**
   * Does the work.
   *
   * @throws BusException if an exchange fails
   */
  void run() throws BusException;
}
