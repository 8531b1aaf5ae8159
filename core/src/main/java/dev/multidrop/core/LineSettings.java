package dev.multidrop.core;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.internal.Check;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How characters are sent. There are eight data bits, unless {@link SerialTransport#withDataBits}
 * says otherwise.
 *
 * @param baudRate bits per second, 50 to 12,000,000
 * @param parity the parity bit
 * @param stopBits 1 or 2
 */
public record LineSettings(int baudRate, Parity parity, int stopBits) {
  private static final Pattern TEXT =
      Pattern.compile("([0-9]{1,9}?)(?:[ ,/-]*([5-9])[ ,/-]*([A-Z])[ ,/-]*([0-9][0-9.,]*))?");

  /**
   * Creates settings; a value outside its range is an {@link IllegalArgumentException}.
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
   * {@return the settings that a text such as {@code 19200 8E1} names} That is the baud rate, the
   * data bits, the parity (N, E or O) and the stop bits. A baud rate alone means 8N1. Letter case
   * and spaces around the parts do not matter.
   *
   * @param text such as {@code 9600}, {@code 19200 8e1} or {@code 9600,8,N,2}
   * @throws IllegalArgumentException with the valid values, if the text is anything else
   */
  public static LineSettings parse(String text) {
    Matcher parts =
        TEXT.matcher(text.replaceAll("[\\h\\v\\uFEFF]+", " ").strip().toUpperCase(Locale.ROOT));
    if (!parts.matches()) {
      throw unreadable(
          text,
          "give a baud rate, then 8 data bits, parity N, E or O, and 1 or 2 stop bits, such as"
              + " \"19200 8E1\"");
    }
    int baudRate = Integer.parseInt(parts.group(1));
    if (parts.group(2) == null) {
      return of(baudRate);
    }
    if (!parts.group(2).equals("8")) {
      throw unreadable(
          text,
          "data bits must be 8 here. For 7, give 8 and call withDataBits(7) on the"
              + " SerialTransport, or use an endpoint such as COM3?format=7E1&framing=ascii");
    }
    Parity parity =
        switch (parts.group(3)) {
          case "N" -> Parity.NONE;
          case "E" -> Parity.EVEN;
          case "O" -> Parity.ODD;
          default -> throw unreadable(text, "parity must be N (none), E (even) or O (odd)");
        };
    if (!parts.group(4).matches("[12]")) {
      throw unreadable(text, "stop bits must be 1 or 2");
    }
    return new LineSettings(baudRate, parity, Integer.parseInt(parts.group(4)));
  }

  private static IllegalArgumentException unreadable(String text, String remedy) {
    return new IllegalArgumentException(
        "cannot read the line settings \"" + text + "\": " + remedy);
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
