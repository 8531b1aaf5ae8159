package dev.multidrop.core.spi;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineSettings;
import java.time.Duration;

/** What all frames of one protocol have in common. One instance serves every bus. */
public interface Framing {
  /**
   * {@return the silence that a request needs before it}
   *
   * @param settings the line's settings
   */
  Duration gap(LineSettings settings);

  /** {@return the time that devices are given to act on a broadcast} */
  Duration broadcastPause();

  /** {@return how many bytes of a frame come before any that can carry data} */
  int headerLength();

  /**
   * Tells whether bytes begin with a frame of this protocol, whoever it is meant for, so that the
   * bus does not look for a reply inside it. A pure function.
   *
   * @param bytes at least one byte
   * @return {@code NeedMore}, {@code Noise}, {@code Foreign} or {@code Damaged}
   */
  Verdict<?> recognize(Bytes bytes);
}
