package dev.multidrop.core.poll;

import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceId;

/** Is told how a poller's devices and line are doing. It runs as a {@link PollListener} does. */
public interface StatusListener {
  /**
   * A device has been silent for two calls in a row. Its polls pause, and it is probed. A link that
   * is down, or replies that are garbled, are not silence: each cycle then fails, and {@link
   * Poller#health()} shows it. A gateway's report that it did not reach the device is silence.
   *
   * @param device the device
   * @param cause the last error
   */
  default void onOffline(DeviceId device, BusException cause) {}

  /**
   * A device that was offline has answered a probe or any other call. Its polls resume.
   *
   * @param device the device
   */
  default void onOnline(DeviceId device) {}

  /**
   * A poll has missed cycles because the line was busy. They are not made up for.
   *
   * @param poll the poll
   * @param cycles how many, since it was last reported
   */
  default void onSkipped(Poll<?> poll, long cycles) {}

  /**
   * The listeners were too slow, and the oldest events were dropped from their full queue.
   *
   * @param events how many, since it was last reported
   */
  default void onEventsDropped(long events) {}
}
