package dev.multidrop.devices.internal.ex9000;

import static java.util.Objects.requireNonNull;

import dev.multidrop.dcon.DconCodec;
import dev.multidrop.devices.Quality;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.Unit;
import dev.multidrop.devices.ex9000.DataFormat;
import dev.multidrop.devices.ex9000.InputRange;
import dev.multidrop.devices.ex9000.ModbusScaling;
import dev.multidrop.devices.ex9000.RtdType;
import org.jspecify.annotations.Nullable;

/**
 * Turns one channel's numbers into readings. A number that casts doubt on the range or format
 * throws {@link IllegalArgumentException} with the reason.
 *
 * @param sensor null on a voltage or current range
 */
record Scale(double min, double max, Unit unit, @Nullable RtdType sensor) {
  /** Stands for a disabled channel of any sensor type, known or not. Only its unit is used. */
  static final Scale DISABLED_RTD = new Scale(0, 0, Unit.CELSIUS, null);

  /** The share of full scale by which rounding and calibration may carry a value past an end. */
  private static final double MARGIN = 0.01;

  /** Wider, as the manual's resistances are themselves up to 1 % off. */
  private static final double OHMS_MARGIN = 0.02;

  /** How far past an end a register is still an input, such as a 21 mA fault signal. */
  private static final double MODBUS_REACH = 0.25;

  private static final int FIELD_DIGITS = 5;
  private static final double[] POWERS_OF_TEN = {1, 10, 100, 1000, 10_000};

  static Scale of(InputRange range) {
    return new Scale(requireNonNull(range, "range").min(), range.max(), range.unit(), null);
  }

  static Scale of(RtdType sensor) {
    return new Scale(requireNonNull(sensor, "sensor").min(), sensor.max(), Unit.CELSIUS, sensor);
  }

  Unit unitIn(DataFormat format) {
    return format == DataFormat.OHMS ? Unit.OHM : unit;
  }

  /**
   * Decodes a DCON field, as {@link Fields} splits them.
   *
   * @param confirmed whether format and range have just been read. Only then is a field taken that
   *     is possible, but more likely the sign of a change.
   */
  Reading fromField(String field, DataFormat format, boolean confirmed) {
    if (Fields.isHex(field) != (format == DataFormat.HEX)) {
      throw new IllegalArgumentException(field + " is not in format " + format);
    }
    if (format == DataFormat.HEX) {
      return fromCounts((short) DconCodec.parseHex(field), reach(confirmed));
    }
    if (isMarker(field, format, confirmed)) {
      Quality side = field.charAt(0) == '+' ? Quality.OVER_RANGE : Quality.UNDER_RANGE;
      return Reading.without(side, unitIn(format));
    }
    if (format == DataFormat.OHMS) {
      return fromOhms(field, requireNonNull(sensor), confirmed);
    }
    return inRange(
        format == DataFormat.PERCENT ? digits(field, 100) * max / 10_000 : number(field, max),
        reach(confirmed));
  }

  /** Over DCON the range can be asked for, so any excess first casts doubt on it, and then none. */
  private static double reach(boolean confirmed) {
    return confirmed ? Double.POSITIVE_INFINITY : 0;
  }

  private static boolean isMarker(String field, DataFormat format, boolean confirmed) {
    return switch (field) {
      case "+9999", "-0000" -> true;
      case "+9999.9", "-9999.9" -> confirmed || format != DataFormat.PERCENT;
      case "+999.99", "-999.99" -> confirmed || format == DataFormat.PERCENT;
      default -> false;
    };
  }

  private static Reading fromOhms(String field, RtdType sensor, boolean confirmed) {
    // Cu50 stays below 100 Ω, yet has three whole digits like the others.
    double ohms = number(field, Math.max(100, sensor.maxOhms()));
    double margin = OHMS_MARGIN * sensor.maxOhms();
    boolean usual = ohms >= sensor.minOhms() - margin && ohms <= sensor.maxOhms() + margin;
    if (usual) {
      return Reading.of(ohms, Unit.OHM);
    }
    if (!confirmed) {
      throw new IllegalArgumentException(field + " is no resistance of " + sensor);
    }
    return Reading.without(
        ohms > sensor.maxOhms() ? Quality.OVER_RANGE : Quality.UNDER_RANGE, Unit.OHM);
  }

  /** Decodes a signed Modbus register. */
  Reading fromRegister(int register, ModbusScaling scaling) {
    if (scaling == ModbusScaling.FULL_SCALE_COUNTS) {
      return fromCounts(register, MODBUS_REACH);
    }
    if (isExtreme(register)) {
      return beyond(register > 0);
    }
    // Voltages and currents have as many decimals as fit into 16 bits.
    double steps = sensor != null ? 10 : Math.pow(10, (int) Math.log10(Short.MAX_VALUE / max));
    return inRange(register / steps, MODBUS_REACH);
  }

  private Reading fromCounts(int counts, double reach) {
    if (sensor != null && isExtreme(counts)) {
      return beyond(counts > 0);
    }
    return inRange(counts == Short.MAX_VALUE ? max : counts * max / 32_768, reach);
  }

  private static boolean isExtreme(int counts) {
    return counts == Short.MAX_VALUE || counts == Short.MIN_VALUE;
  }

  private Reading beyond(boolean above) {
    return Reading.without(above ? Quality.OVER_RANGE : Quality.UNDER_RANGE, unit);
  }

  private boolean isWithin(double value, double shareOfFullScale) {
    return value >= min - shareOfFullScale * max && value <= max + shareOfFullScale * max;
  }

  /** A value within {@code reach} of the range, as a share of full scale, is over or under it. */
  private Reading inRange(double value, double reach) {
    Reading reading = Reading.of(value, unit);
    if (isWithin(value, MARGIN)) {
      return reading;
    }
    if (isWithin(value, reach)) {
      return beyond(value > max);
    }
    throw new IllegalArgumentException(
        reading
            + " is outside the range "
            + Reading.of(min, unit)
            + " to "
            + Reading.of(max, unit));
  }

  private static double number(String field, double fullScale) {
    return digits(field, fullScale) / POWERS_OF_TEN[FIELD_DIGITS - wholeDigits(fullScale)];
  }

  /** Returns a field without its point, which must stand where it does at full scale. */
  private static int digits(String field, double fullScale) {
    int whole = wholeDigits(fullScale);
    if (field.indexOf('.') != 1 + whole) {
      throw new IllegalArgumentException(
          field
              + " does not have the form +"
              + "0".repeat(whole)
              + "."
              + "0".repeat(FIELD_DIGITS - whole));
    }
    int digits = 0;
    for (int i = 1; i < field.length(); i++) {
      digits = i == 1 + whole ? digits : 10 * digits + field.charAt(i) - '0';
    }
    return field.charAt(0) == '-' ? -digits : digits;
  }

  private static int wholeDigits(double fullScale) {
    int digits = 1;
    while (fullScale >= POWERS_OF_TEN[digits]) {
      digits++;
    }
    return digits;
  }
}
