package dev.multidrop.devices.internal.ex9000;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Splits an analog reply into one field per channel. It needs no knowledge of the module's
 * settings, so a garbled reply is told apart from one in an unexpected format.
 */
final class Fields {
  /** The field of a disabled channel that the module filled with spaces. */
  static final String BLANK = "";

  static final int HEX_WIDTH = 4;
  static final int DECIMAL_WIDTH = 7;

  private static final Pattern HEX = Pattern.compile("[0-9A-Fa-f]{4}| {4}");
  private static final Pattern DECIMAL =
      Pattern.compile(
          "[+-](?:\\d\\.\\d{4}|\\d{2}\\.\\d{3}|\\d{3}\\.\\d{2}|\\d{4}\\.\\d)|\\+9999|-0000| {7}");

  private Fields() {}

  /** Returns the fields, or throws {@link IllegalArgumentException} if any character is amiss. */
  static List<String> split(String data) {
    boolean decimal =
        data.indexOf('+') >= 0
            || data.indexOf('-') >= 0
            || (data.isBlank() && data.length() % DECIMAL_WIDTH == 0);
    Matcher field = (decimal ? DECIMAL : HEX).matcher(data);
    List<String> fields = new ArrayList<>();
    for (int at = 0; at < data.length(); at = field.end()) {
      if (!field.region(at, data.length()).lookingAt()) {
        throw new IllegalArgumentException(
            '"' + data.substring(at) + "\" does not start with a value in any data format");
      }
      fields.add(field.group().strip());
    }
    return fields;
  }

  /** Returns whether a field is neither blank nor zero. */
  static boolean hasValue(String field) {
    return field.chars().anyMatch(c -> Character.digit(c, 16) > 0);
  }

  static boolean isHex(String field) {
    return field.length() == HEX_WIDTH;
  }
}
