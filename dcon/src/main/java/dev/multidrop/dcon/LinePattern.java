package dev.multidrop.dcon;

import java.util.HexFormat;

/** The lines that one kind of reply can be, checksum included and CR left out. */
record LinePattern(String prefix, int minLength, int maxLength) {
  /** Stands in a prefix for any hex digit. No line holds it, for it ends a line. */
  private static final char ANY_DIGIT = '\r';

  /** Stands in a prefix for any address. */
  static final String ANY_ADDRESS = "" + ANY_DIGIT + ANY_DIGIT;

  static LinePattern exactly(String line) {
    return new LinePattern(line, line.length(), line.length());
  }

  /** Returns whether a line, or the start of one, agrees with the prefix as far as both go. */
  boolean agreesWith(String start) {
    for (int i = Math.min(start.length(), prefix.length()) - 1; i >= 0; i--) {
      if (!agree(start.charAt(i), prefix.charAt(i))) {
        return false;
      }
    }
    return true;
  }

  private static boolean agree(char a, char b) {
    return Character.toUpperCase(a) == Character.toUpperCase(b)
        || (a == ANY_DIGIT && HexFormat.isHexDigit(b))
        || (b == ANY_DIGIT && HexFormat.isHexDigit(a));
  }

  boolean isPrefixOf(String line) {
    return line.length() >= prefix.length() && agreesWith(line);
  }

  boolean matches(String line) {
    return line.length() >= minLength && line.length() <= maxLength && agreesWith(line);
  }

  boolean overlaps(LinePattern other) {
    return minLength <= other.maxLength && other.minLength <= maxLength && agreesWith(other.prefix);
  }
}
