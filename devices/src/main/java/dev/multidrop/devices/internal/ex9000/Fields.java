package dev.multidrop.devices.internal.ex9000;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/**
 * Splits an analog reply into one field per channel. It needs no knowledge of the module's
 * settings, so a garbled reply is told apart from one in an unexpected format.
 */
final class Fields {
  /** The field of a disabled channel that the module filled with spaces. */
  static final String BLANK = "";

  static final int HEX_WIDTH = 4;
  static final int DECIMAL_WIDTH = 7;

  /** The length of the range markers {@code +9999} and {@code -0000}. */
  private static final int MARKER_WIDTH = 5;

  private Fields() {}

  /** Returns the fields, or throws {@link IllegalArgumentException} if any character is amiss. */
  static List<String> split(String data) {
    boolean decimal =
        data.indexOf('+') >= 0
            || data.indexOf('-') >= 0
            || (data.isBlank() && data.length() % DECIMAL_WIDTH == 0);
    List<String> fields = new ArrayList<>();
    int at = 0;
    while (at < data.length()) {
      int width = decimal ? decimalWidth(data, at) : hexWidth(data, at);
      if (width == 0) {
        throw new IllegalArgumentException(
            '"' + data.substring(at) + "\" does not start with a value in any data format");
      }
      fields.add(data.charAt(at) == ' ' ? BLANK : data.substring(at, at + width));
      at += width;
    }
    return fields;
  }

  // These two are written out because every DCON poll runs them between two frames, where a regular
  // expression measurably slows the line. Each returns 0 if there is no field.

  private static int hexWidth(String data, int at) {
    int digits = 0;
    while (digits < HEX_WIDTH
        && at + digits < data.length()
        && HexFormat.isHexDigit(data.charAt(at + digits))) {
      digits++;
    }
    return digits == HEX_WIDTH || data.startsWith("    ", at) ? HEX_WIDTH : 0;
  }

  /** A value is a sign and five digits with one point among them. */
  private static int decimalWidth(String data, int at) {
    if (at + DECIMAL_WIDTH <= data.length() && (data.charAt(at) == '+' || data.charAt(at) == '-')) {
      int digits = 0;
      int points = 0;
      for (int i = 1; i < DECIMAL_WIDTH; i++) {
        char c = data.charAt(at + i);
        digits += c >= '0' && c <= '9' ? 1 : 0;
        points += c == '.' && i > 1 && i < DECIMAL_WIDTH - 1 ? 1 : 0;
      }
      if (digits == 5 && points == 1) {
        return DECIMAL_WIDTH;
      }
    }
    if (data.startsWith("+9999", at) || data.startsWith("-0000", at)) {
      return MARKER_WIDTH;
    }
    return data.startsWith("       ", at) ? DECIMAL_WIDTH : 0;
  }

  /** Returns whether a field is neither blank nor zero. */
  static boolean hasValue(String field) {
    return field.chars().anyMatch(c -> Character.digit(c, 16) > 0);
  }

  static boolean isHex(String field) {
    return field.length() == HEX_WIDTH;
  }
}
