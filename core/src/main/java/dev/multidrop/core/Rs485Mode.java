package dev.multidrop.core;

import dev.multidrop.core.internal.Check;
import dev.multidrop.core.internal.Times;
import java.time.Duration;

/**
 * The kernel's RS-485 mode, in which a Linux UART driver switches the transmitter with RTS. USB
 * adapters switch by themselves and need none of this. Windows only raises RTS while sending,
 * whatever the level and delays, and macOS has no such mode.
 *
 * @param rtsHighWhileSending the level of RTS that enables the transmitter
 * @param delayBeforeSend from enabling the transmitter to the first bit: 0 to 100 whole
 *     milliseconds
 * @param delayAfterSend from the last bit to disabling the transmitter: 0 to 100 whole milliseconds
 */
public record Rs485Mode(
    boolean rtsHighWhileSending, Duration delayBeforeSend, Duration delayAfterSend) {
  /** RTS high while sending, with no delays: the usual wiring. */
  public static final Rs485Mode RTS_HIGH = new Rs485Mode(true, Duration.ZERO, Duration.ZERO);

  /**
   * Creates a mode; a delay outside its range is an {@link IllegalArgumentException}.
   *
   * @param rtsHighWhileSending the level of RTS that enables the transmitter
   * @param delayBeforeSend before the first bit
   * @param delayAfterSend after the last bit
   */
  public Rs485Mode {
    checkDelay("delay before send", delayBeforeSend);
    checkDelay("delay after send", delayAfterSend);
  }

  private static void checkDelay(String what, Duration delay) {
    Check.range(what, delay, Duration.ZERO, Duration.ofMillis(100));
    if (delay.toNanos() % 1_000_000 != 0) {
      throw new IllegalArgumentException(
          what + " must be whole milliseconds, but is " + Times.text(delay));
    }
  }
}
