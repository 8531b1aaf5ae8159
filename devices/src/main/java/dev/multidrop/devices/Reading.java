package dev.multidrop.devices;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;

/**
 * A measured value in its unit, or the reason why there is none. Every comparison with NaN is
 * false, so write a control condition such that false is the safe case.
 *
 * @param value in {@code unit}; NaN unless the quality is {@link Quality#OK}
 * @param unit the unit of the channel's range
 * @param quality whether there is a value
 */
public record Reading(double value, Unit unit, Quality quality) {
  /**
   * Creates a reading, which must have a value exactly if its quality is OK.
   *
   * @param value finite, or NaN
   * @param unit the unit
   * @param quality whether there is a value
   */
  public Reading {
    requireNonNull(unit, "unit");
    requireNonNull(quality, "quality");
    if (quality == Quality.OK ? !Double.isFinite(value) : !Double.isNaN(value)) {
      throw new IllegalArgumentException("a reading of quality " + quality + " cannot be " + value);
    }
    // A module's "-00.000" is zero, and must equal zero.
    value += 0.0;
  }

  /**
   * {@return a good reading}
   *
   * @param value a finite number
   * @param unit its unit
   */
  public static Reading of(double value, Unit unit) {
    return new Reading(value, unit, Quality.OK);
  }

  /**
   * {@return a reading without a value}
   *
   * @param quality the reason; not {@link Quality#OK}
   * @param unit the unit that a value would have
   */
  public static Reading without(Quality quality, Unit unit) {
    return new Reading(Double.NaN, unit, quality);
  }

  /** {@return whether there is a value} */
  public boolean isOk() {
    return quality == Quality.OK;
  }

  /** {@return text such as {@code 2.635 V} or {@code OPEN_WIRE}, the same in every locale} */
  @Override
  public String toString() {
    if (!isOk()) {
      return quality.name();
    }
    // Six digits hide a converter's noise, but a counter must keep its whole part and two decimals.
    BigDecimal exact = BigDecimal.valueOf(value);
    int digits = Math.max(6, exact.precision() - exact.scale() + 2);
    BigDecimal number = exact.round(new MathContext(digits)).stripTrailingZeros();
    return (number.toPlainString() + " " + unit.symbol()).strip();
  }
}
