package dev.multidrop.testkit.internal.ex9000;

import dev.multidrop.dcon.DconCodec;

/** The text of one channel in a DCON reply. */
public final class Fields {
  private static final int[] POWERS_OF_TEN = {1, 10, 100, 1_000, 10_000};

  /** Keeps a value that is a whole count on paper from being cut down to the count below. */
  private static final double ROUNDING_ERROR = 1e-6;

  private Fields() {}

  /** Returns a sign and five digits, with the point before the last {@code decimals}. */
  public static String decimal(double value, int decimals) {
    long digits = Math.round(Math.abs(value) * POWERS_OF_TEN[decimals]);
    char[] text = new char[7];
    text[0] = value < 0 && digits != 0 ? '-' : '+';
    for (int i = 6; i > 0; i--) {
      if (i == 6 - decimals) {
        text[i] = '.';
      } else {
        text[i] = (char) ('0' + digits % 10);
        digits /= 10;
      }
    }
    return new String(text);
  }

  public static String percent(double value, double fullScale) {
    return decimal(100 * value / fullScale, 2);
  }

  /** Returns signed 16-bit counts, cut toward zero as in the manuals' tables. */
  public static int counts(double value, double fullScale) {
    int counts = (int) (value / fullScale * 0x8000 + Math.copySign(ROUNDING_ERROR, value));
    return Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, counts));
  }

  public static String hex(int counts) {
    return DconCodec.hex(counts >> 8 & 0xFF) + DconCodec.hex(counts & 0xFF);
  }
}
