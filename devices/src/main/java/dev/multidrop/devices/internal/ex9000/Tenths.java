package dev.multidrop.devices.internal.ex9000;

import dev.multidrop.core.internal.Check;
import dev.multidrop.core.internal.Times;
import java.time.Duration;

/** A watchdog timeout as the modules count it. */
public final class Tenths {
  private static final Duration TENTH = Duration.ofMillis(100);

  private Tenths() {}

  /** Returns the count, or throws if the modules cannot keep that time. */
  public static int of(Duration timeout) {
    Check.range("watchdog timeout", timeout, TENTH, toDuration(0xFF));
    if (timeout.toNanos() % TENTH.toNanos() != 0) {
      throw new IllegalArgumentException(
          "watchdog timeout must be whole tenths of a second in 100 ms..25.5 s, but is "
              + Times.text(timeout));
    }
    return (int) timeout.dividedBy(TENTH);
  }

  static Duration toDuration(int tenths) {
    return TENTH.multipliedBy(tenths);
  }
}
