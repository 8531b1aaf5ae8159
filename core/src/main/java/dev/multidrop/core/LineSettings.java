package dev.multidrop.core;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.internal.Check;
import java.time.Duration;

/**
 * How characters are sent. There are always eight data bits.
 *
 * @param baudRate bits per second, 50 to 12,000,000
 * @param parity the parity bit
 * @param stopBits 1 or 2
 */
public record LineSettings(int baudRate, Parity parity, int stopBits) {
  /**
   * Checks the settings.
   *
   * @param baudRate bits per second
   * @param parity the parity bit
   * @param stopBits 1 or 2
   */
  public LineSettings {
    Check.range("baud rate", baudRate, 50, 12_000_000);
    requireNonNull(parity, "parity");
    Check.range("stop bits", stopBits, 1, 2);
  }

  /**
   * {@return 8N1 at a baud rate}
   *
   * @param baudRate bits per second
   */
  public static LineSettings of(int baudRate) {
    return new LineSettings(baudRate, Parity.NONE, 1);
  }

  /**
   * {@return these settings with another parity}
   *
   * @param parity the parity bit
   */
  public LineSettings withParity(Parity parity) {
    return new LineSettings(baudRate, parity, stopBits);
  }

  /**
   * {@return these settings with another number of stop bits}
   *
   * @param stopBits 1 or 2
   */
  public LineSettings withStopBits(int stopBits) {
    return new LineSettings(baudRate, parity, stopBits);
  }

  /**
   * {@return how long characters take on the wire, back to back}
   *
   * @param characters how many
   */
  public Duration wireTime(int characters) {
    long bits = 9L + (parity == Parity.NONE ? 0 : 1) + stopBits;
    return Duration.ofNanos(characters * bits * 1_000_000_000L / baudRate);
  }

  /** {@return the usual short form, such as {@code 9600 8N1}} */
  @Override
  public String toString() {
    return baudRate + " 8" + parity.name().charAt(0) + stopBits;
  }
}
