package dev.multidrop.core;

import java.time.Duration;
import java.time.Instant;

/**
 * One try of one request, and what came of it.
 *
 * @param device the device addressed
 * @param request the request in words
 * @param attempt 1 for the first try, 2 for the first retry, and so on
 * @param sent the frame sent; empty if the try failed before sending
 * @param received what arrived during the try, echo and noise included, up to 1024 bytes
 * @param time when the try began, on the transport's clock
 * @param duration from the first byte sent to the end of the try
 * @param outcome how it ended
 */
public record ExchangeRecord(
    DeviceId device,
    String request,
    int attempt,
    Bytes sent,
    Bytes received,
    Instant time,
    Duration duration,
    Outcome outcome) {

  /** How a try ended. */
  public enum Outcome {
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
