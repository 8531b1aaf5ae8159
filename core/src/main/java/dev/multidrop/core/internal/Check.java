package dev.multidrop.core.internal;

import static java.util.Objects.requireNonNull;

import java.time.Duration;

/** Argument checks whose messages give the valid range. */
public final class Check {
  private Check() {}

  /** Returns {@code value}, or throws if it is outside {@code min..max}. */
  public static int range(String what, int value, int min, int max) {
    return (int) range(what, (long) value, min, max);
  }

  /** Returns {@code value}, or throws if it is outside {@code min..max}. */
  public static long range(String what, long value, long min, long max) {
    if (value < min || value > max) {
      throw outside(what, value, min, max);
    }
    return value;
  }

  /** Returns {@code value}, or throws if it is NaN or outside {@code min..max}. */
  public static double range(String what, double value, double min, double max) {
    if (!(value >= min && value <= max)) {
      throw outside(what, value, min, max);
    }
    return value;
  }

  /** Returns {@code value}, or throws if it is outside {@code min..max}. */
  public static Duration range(String what, Duration value, Duration min, Duration max) {
    requireNonNull(value, what);
    if (value.compareTo(min) < 0 || value.compareTo(max) > 0) {
      throw outside(what, Times.text(value), Times.text(min), Times.text(max));
    }
    return value;
  }

  private static IllegalArgumentException outside(
      String what, Object value, Object min, Object max) {
    return new IllegalArgumentException(
        what + " must be in " + min + ".." + max + ", but is " + value);
  }
}
