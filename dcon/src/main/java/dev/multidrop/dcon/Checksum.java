package dev.multidrop.dcon;

import org.jspecify.annotations.Nullable;

/**
 * Whether frames carry a checksum: the sum of all characters before it, modulo 256, as two hex
 * digits. It must match the module's setting, or the module stays silent.
 */
public enum Checksum {
  /** No checksum: the factory setting. A digit that changes on the line cannot be noticed. */
  OFF,
  /** Every command and reply carries one. */
  ON;

  /** Returns the characters that the checksum adds to a frame. */
  int length() {
    return this == ON ? 2 : 0;
  }

  /** Returns the text followed by its checksum, if there is one. */
  String appendTo(String text) {
    if (this == OFF) {
      return text;
    }
    int sum = 0;
    for (int i = 0; i < text.length(); i++) {
      sum += text.charAt(i);
    }
    return text + Text.hex(sum & 0xFF);
  }

  /** Returns the text without its checksum, or null if that is missing or wrong. */
  @Nullable String strip(String line) {
    if (this == OFF) {
      return line;
    }
    if (line.length() < 3) {
      return null;
    }
    String text = line.substring(0, line.length() - 2);
    return appendTo(text).equalsIgnoreCase(line) ? text : null;
  }
}
