package dev.multidrop.testkit.devices;

import dev.multidrop.dcon.DconCodec;
import java.util.HexFormat;

/**
 * A DCON command as a module sees it.
 *
 * @param address the two digits that it was sent to
 * @param command the rest: {@code $0152A} is {@code $52A}
 */
record DconRequest(String address, String command) {
  static DconRequest of(String line) {
    return new DconRequest(line.substring(1, 3), line.charAt(0) + line.substring(3));
  }

  /** Tells whether the command has a syntax, in which {@code h} is an upper-case hex digit. */
  boolean is(String syntax) {
    if (syntax.length() != command.length()) {
      return false;
    }
    for (int i = 0; i < syntax.length(); i++) {
      char c = command.charAt(i);
      if (syntax.charAt(i) == 'h' ? !isHexDigit(c) : syntax.charAt(i) != c) {
        return false;
      }
    }
    return true;
  }

  static boolean isHexDigit(int c) {
    return (c >= '0' && c <= '9') || (c >= 'A' && c <= 'F');
  }

  int digit(int index) {
    return HexFormat.fromHexDigit(command.charAt(index));
  }

  int pair(int index) {
    return digit(index) << 4 | digit(index + 1);
  }

  String done() {
    return "!" + address;
  }

  String done(String data) {
    return "!" + address + data;
  }

  String done(int value) {
    return done(DconCodec.hex(value));
  }

  String refused() {
    return "?" + address;
  }
}
