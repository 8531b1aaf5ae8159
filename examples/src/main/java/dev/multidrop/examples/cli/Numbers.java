package dev.multidrop.examples.cli;

import java.math.BigInteger;
import java.util.List;

/** Reads numbers as people type them: in decimal, also with leading zeros, or in hex after 0x. */
public final class Numbers {
  private Numbers() {}

  /** Reads a whole number between two bounds. */
  public static BigInteger whole(String what, String text, BigInteger min, BigInteger max) {
    BigInteger value = null;
    if (text.matches("0[xX][0-9a-fA-F]+")) {
      value = new BigInteger(text.substring(2), 16);
    } else if (text.matches("[+-]?[0-9]+")) {
      value = new BigInteger(text);
    }
    if (value == null || value.compareTo(min) < 0 || value.compareTo(max) > 0) {
      boolean bareHex = value == null && text.matches("[0-9a-fA-F]+");
      throw new IllegalArgumentException(
          String.format(
              "%s is a whole number in %s..%s; not '%s'.%s",
              what, min, max, text, bareHex ? " For hex, write 0x" + text + "." : ""));
    }
    return value;
  }

  /** Reads a whole number between two bounds. */
  public static int whole(String what, String text, int min, int max) {
    return whole(what, text, BigInteger.valueOf(min), BigInteger.valueOf(max)).intValue();
  }

  /** Reads a device's address. */
  public static int address(String text) {
    return whole("An address", text, 0, 255);
  }

  /** Reads a switch position. */
  public static boolean onOrOff(String what, String text) {
    return text.matches("[01]")
        ? text.equals("1")
        : Typos.choose(what, text, Typos.named(List.of(true, false), on -> on ? "on" : "off"));
  }
}
