package dev.multidrop.core.internal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;

/** Times as people read them, the same in every locale. */
public final class Times {
  private Times() {}

  /** Returns text such as "1.75 ms" or "25.5 s". */
  public static String text(Duration time) {
    BigDecimal seconds =
        BigDecimal.valueOf(time.getSeconds()).add(BigDecimal.valueOf(time.getNano(), 9));
    boolean brief = seconds.abs().compareTo(BigDecimal.ONE) < 0;
    BigDecimal number = brief ? seconds.movePointRight(3) : seconds;
    return number.setScale(3, RoundingMode.HALF_UP).stripTrailingZeros().toPlainString()
        + (brief ? " ms" : " s");
  }
}
