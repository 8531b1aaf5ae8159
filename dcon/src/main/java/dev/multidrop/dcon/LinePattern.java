package dev.multidrop.dcon;

/** The lines that one kind of reply can be, checksum included and CR left out. */
record LinePattern(String prefix, int minLength, int maxLength) {
  static LinePattern exactly(String line) {
    return new LinePattern(line, line.length(), line.length());
  }

  /** Returns whether a line, or the start of one, agrees with the prefix as far as both go. */
  boolean agreesWith(String start) {
    return start.regionMatches(true, 0, prefix, 0, Math.min(start.length(), prefix.length()));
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
