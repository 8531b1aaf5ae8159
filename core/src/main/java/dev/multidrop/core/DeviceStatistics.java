package dev.multidrop.core;

import java.time.Duration;

/**
 * One device's counters since the bus was opened, at one moment. Every try counts, so a call that
 * succeeds on its retry adds two requests, one retry and one timeout or damaged reply.
 *
 * <p>Do not implement this interface: it may gain methods.
 */
public interface DeviceStatistics {
  /** {@return the frames sent} */
  long requests();

  /** {@return the frames that repeated an earlier one of the same call} */
  long retries();

  /** {@return the tries that got no reply} */
  long timeouts();

  /** {@return the tries that got a damaged or unfitting reply} */
  long damagedReplies();

  /** {@return the requests that the device refused or ignored} */
  long refusals();

  /** {@return the replies that came after their try had ended} */
  long lateReplies();

  /** {@return the sound frames that answered nothing, while this device was the last addressed} */
  long foreignFrames();

  /** {@return the requests that a second master sent, while this device was the last addressed} */
  default long foreignRequests() {
    return 0;
  }

  /** {@return the bytes that belonged to no frame, while this device was the last addressed} */
  long noiseBytes();

  /** {@return the mean time from a request's first byte to its reply's last; zero before any} */
  Duration meanLatency();

  /** {@return the longest such time} */
  Duration maxLatency();
}
