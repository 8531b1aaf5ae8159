package dev.multidrop.devices.registers;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.internal.Check;
import dev.multidrop.devices.Quality;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.Unit;
import dev.multidrop.modbus.Registers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.Map;

/**
 * What a stored number means: value = stored × scale + offset, unless it is a marker. The
 * arithmetic is decimal, so that 3 × 0.1 is 0.3.
 *
 * @param markers the quality for each pattern of bits that is no value
 */
record Scaling(Encoding encoding, BigDecimal scale, BigDecimal offset, Map<Long, Quality> markers) {
  /**
   * The share of a step by which a scale such as 100.0 / 32767 may miss a limit that it is meant to
   * hit.
   */
  private static final BigDecimal SLACK = new BigDecimal("1e-6");

  static Scaling none(Encoding encoding) {
    return new Scaling(encoding, BigDecimal.ONE, BigDecimal.ZERO, Map.of());
  }

  boolean isFloat() {
    return encoding.kind() == Encoding.Kind.FLOAT;
  }

  Scaling withMarker(long bits, Quality quality) {
    if (requireNonNull(quality, "quality") == Quality.OK) {
      throw new IllegalArgumentException(
          "a marker stands for no value, so its quality cannot be OK");
    }
    Map<Long, Quality> more = new HashMap<>(markers);
    more.put(bits, quality);
    return new Scaling(encoding, scale, offset, Map.copyOf(more));
  }

  Reading reading(Registers registers, Unit unit) {
    long bits = encoding.bitsIn(registers);
    Quality quality = qualityOf(bits);
    if (quality != Quality.OK) {
      return Reading.without(quality, unit);
    }
    double value = valueOf(bits).doubleValue();
    return Double.isFinite(value) ? Reading.of(value, unit) : Reading.without(beyond(value), unit);
  }

  BigDecimal exact(Registers registers) {
    long bits = encoding.bitsIn(registers);
    Quality quality = qualityOf(bits);
    if (quality != Quality.OK) {
      throw new IllegalArgumentException("that stands for " + quality);
    }
    return valueOf(bits);
  }

  private BigDecimal valueOf(long bits) {
    return encoding.numberOf(bits).multiply(scale).add(offset);
  }

  private Quality qualityOf(long bits) {
    Quality marked = markers.get(bits);
    if (marked != null) {
      return marked;
    }
    double number = isFloat() ? encoding.floatOf(bits) : 0;
    if (Double.isNaN(number)) {
      return Quality.NO_VALUE;
    }
    return Double.isInfinite(number) ? beyond(number * scale.signum()) : Quality.OK;
  }

  private static Quality beyond(double value) {
    return value > 0 ? Quality.OVER_RANGE : Quality.UNDER_RANGE;
  }

  /** Returns the registers of the step that is nearest to a value. */
  Registers registersOf(BigDecimal value) {
    return store(rounded(steps(value)));
  }

  /** Returns the registers of the nearest step that lies within the limits. */
  Registers registersOf(double value, double min, double max) {
    // A limit that was written to a 32-bit float reads back a little beside itself.
    double within = Math.max(min, Math.min(max, value));
    if (!(isFloat() && encoding.count() == 2 && (float) value == (float) within)) {
      Check.range("the value", value, min, max);
    }
    BigDecimal nearest = rounded(steps(BigDecimal.valueOf(value)));
    if (isFloat()) {
      return store(nearest);
    }
    BigDecimal one = steps(BigDecimal.valueOf(min));
    BigDecimal other = steps(BigDecimal.valueOf(max));
    BigDecimal lowest = one.min(other).subtract(SLACK).setScale(0, RoundingMode.CEILING);
    BigDecimal highest = one.max(other).add(SLACK).setScale(0, RoundingMode.FLOOR);
    if (lowest.compareTo(highest) > 0) {
      throw new IllegalArgumentException("no step of " + scale + " lies in " + min + ".." + max);
    }
    return store(nearest.max(lowest).min(highest));
  }

  private BigDecimal steps(BigDecimal value) {
    return value.subtract(offset).divide(scale, MathContext.DECIMAL128);
  }

  private BigDecimal rounded(BigDecimal steps) {
    return isFloat() ? steps : steps.setScale(0, RoundingMode.HALF_UP);
  }

  private Registers store(BigDecimal stored) {
    long bits =
        isFloat()
            ? encoding.bitsOfFloat(stored.doubleValue())
            : encoding.bitsOf(stored.toBigIntegerExact());
    if (markers.containsKey(bits)) {
      throw new IllegalArgumentException(
          "it would be stored as the marker for " + markers.get(bits));
    }
    return encoding.registersOf(bits);
  }
}
