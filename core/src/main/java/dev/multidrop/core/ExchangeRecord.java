package dev.multidrop.core;

import java.time.Duration;
import java.time.Instant;

/**
 * One try of one request, and what came of it. Immutable.
 *
 * <p>Do not implement this interface: it may gain methods.
 */
public interface ExchangeRecord {
  /** {@return the device addressed} */
  DeviceId device();

  /** {@return the request in words} */
  String request();

  /** {@return 1 for the first try, 2 for the first retry, and so on} */
  int attempt();

  /** {@return the frame sent; empty if the try failed before sending} */
  Bytes sent();

  /** {@return what arrived during the try, echo and noise included, up to 1024 bytes} */
  Bytes received();

  /** {@return when the try began, on the line's clock} */
  Instant time();

  /** {@return the time from the first byte sent to the end of the try} */
  Duration duration();

  /** {@return how it ended} */
  Outcome outcome();

  /** How a try ended. */
  enum Outcome {
    /** The reply arrived. */
    REPLIED,
    /** The request was sent, and no reply is due. */
    SENT,
    /** The device refused or ignored the request. */
    REFUSED,
    /** No reply came in time. */
    NO_REPLY,
    /** The reply was damaged or did not fit, or the line was never quiet. */
    DAMAGED,
    /** The port or socket failed. */
    LINK_DOWN,
    /** The thread was interrupted, or the bus was closed. */
    CANCELLED
  }
}
