package dev.multidrop.testkit.devices;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.internal.Check;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconCodec;
import dev.multidrop.testkit.internal.ex9000.DconRequest;
import dev.multidrop.testkit.internal.ex9000.Fields;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A simulated EX-9017 (also F, R, FR and -M): eight analog inputs, channels 0 to 7. It starts on
 * the ±10 V range. An input beyond the range reads as the end of the range. It confirms an address
 * change from its old address, as its manual shows.
 *
 * <p>A current is measured as the voltage across a 125 Ω shunt, so 20 mA and 2.5 V are the same
 * input.
 */
public final class SimulatedEx9017 extends SimulatedInputModule {
  /**
   * The input ranges, each with its step in {@link SimulatedInputModule.Scaling#FIXED_DECIMALS}.
   */
  public enum Range {
    /** ±10 V, type 08; 1 mV. */
    VOLTS_10(0x08, 10, 1, 3, 1_000),
    /** ±5 V, type 09; 1 mV. */
    VOLTS_5(0x09, 5, 1, 4, 1_000),
    /** ±1 V, type 0A; 0.1 mV. */
    VOLTS_1(0x0A, 1, 1, 4, 10_000),
    /** ±500 mV, type 0B; 0.1 mV. */
    MILLIVOLTS_500(0x0B, 500, 1_000, 2, 10),
    /** ±150 mV, type 0C; 0.01 mV. */
    MILLIVOLTS_150(0x0C, 150, 1_000, 2, 100),
    /** ±20 mA, type 0D; 0.001 mA. */
    MILLIAMPERES_20(0x0D, 20, MILLIAMPS_PER_VOLT, 3, 1_000);

    private final int code;
    private final int fullScale;
    private final int unitsPerVolt;
    private final int decimals;
    private final int stepsPerUnit;

    Range(int code, int fullScale, int unitsPerVolt, int decimals, int stepsPerUnit) {
      this.code = code;
      this.fullScale = fullScale;
      this.unitsPerVolt = unitsPerVolt;
      this.decimals = decimals;
      this.stepsPerUnit = stepsPerUnit;
    }

    private static @Nullable Range of(int code) {
      for (Range range : values()) {
        if (range.code == code) {
          return range;
        }
      }
      return null;
    }
  }

  private static final int MILLIAMPS_PER_VOLT = 8;
  private static final int KEEP_TYPE = 0xFF;
  private static final int FAST_MODE_BIT = 0x20;
  private static final int FAST_MODE_STEPS = 1 << 11;

  private Range range = Range.VOLTS_10;
  private int typeCode = range.code;
  private boolean hasFastMode;

  private SimulatedEx9017(ModulePort port) {
    super(port, "9017", "M6.92", 8);
  }

  /**
   * {@return a module that speaks DCON without checksum}
   *
   * @param address 0x00 to 0xFF
   */
  public static SimulatedEx9017 dcon(int address) {
    return dcon(address, Checksum.OFF);
  }

  /**
   * {@return a module that speaks DCON}
   *
   * @param address 0x00 to 0xFF
   * @param checksum its checksum setting
   */
  public static SimulatedEx9017 dcon(int address, Checksum checksum) {
    return new SimulatedEx9017(ModulePort.dcon(address, checksum));
  }

  /**
   * {@return a module that speaks Modbus RTU}
   *
   * @param unit 1 to 247
   */
  public static SimulatedEx9017 modbus(int unit) {
    return new SimulatedEx9017(ModulePort.modbus(unit));
  }

  /**
   * Applies a steady voltage.
   *
   * @param channel 0 to 7
   * @param volts -1000 to 1000, in V on the millivolt ranges too
   */
  public void setVoltage(int channel, double volts) {
    Check.range("voltage in V", volts, -1000, 1000);
    connect(channel, () -> volts);
  }

  /**
   * Applies a voltage that is asked for at each reading.
   *
   * @param channel 0 to 7
   * @param volts gives V
   */
  public void setVoltage(int channel, DoubleSupplier volts) {
    connect(channel, volts);
  }

  /**
   * Applies a steady current.
   *
   * @param channel 0 to 7
   * @param milliamps -1000 to 1000 mA
   */
  public void setCurrent(int channel, double milliamps) {
    Check.range("current in mA", milliamps, -1000, 1000);
    setCurrent(channel, () -> milliamps);
  }

  /**
   * Applies a current that is asked for at each reading.
   *
   * @param channel 0 to 7
   * @param milliamps gives mA
   */
  public void setCurrent(int channel, DoubleSupplier milliamps) {
    requireNonNull(milliamps, "milliamps");
    connect(channel, () -> milliamps.getAsDouble() / MILLIAMPS_PER_VOLT);
  }

  /**
   * Sets the range of all channels.
   *
   * @param range the range
   */
  public synchronized void setRange(Range range) {
    storeType(range.code);
  }

  /**
   * Stores any type code, such as the 05 that the manual gives as the factory setting. With a code
   * that is no {@link Range}, inputs read as on ±10 V, and a new configuration may keep the code.
   *
   * @param typeCode 0x00 to 0xFE
   */
  public synchronized void setTypeCode(int typeCode) {
    storeType(Check.range("type code", typeCode, 0, KEEP_TYPE - 1));
  }

  /**
   * Chooses between an F model and the others. An F model measures with 12 bits while bit 5 of its
   * format code is set; the others store that bit and ignore it.
   *
   * @param supported false unless set
   */
  public synchronized void setFastModeSupported(boolean supported) {
    hasFastMode = supported;
  }

  /** {@return whether this is an F model with fast mode switched on} */
  public synchronized boolean isFastMode() {
    return hasFastMode && (settings.formatCode() & FAST_MODE_BIT) != 0;
  }

  @Override
  int typeCode() {
    return typeCode;
  }

  @Override
  boolean accepts(int type, int formatCode) {
    boolean ohms = (formatCode & 0x03) == 0x03;
    return !ohms && (type == KEEP_TYPE || type == typeCode || Range.of(type) != null);
  }

  @Override
  boolean hasFormat(Format format) {
    return format != Format.OHMS;
  }

  @Override
  boolean confirmsFromOldAddress() {
    return !speaks(Dialect.ADDRESS_CHANGE_FROM_NEW);
  }

  @Override
  void storeType(int type) {
    if (type != KEEP_TYPE) {
      Range listed = Range.of(type);
      typeCode = type;
      range = listed == null ? Range.VOLTS_10 : listed;
    }
  }

  @Override
  @Nullable String answerDcon(DconRequest request) {
    if (request.is("$0")) {
      return calibrate(request, CalibrationStep.Kind.SPAN, 0);
    }
    if (request.is("$1")) {
      return calibrate(request, CalibrationStep.Kind.ZERO, 0);
    }
    return super.answerDcon(request);
  }

  @Override
  String field(int channel, double volts, Format format) {
    double value = measure(volts);
    return switch (format) {
      case ENGINEERING -> Fields.decimal(value, range.decimals);
      case PERCENT -> Fields.percent(value, range.fullScale);
      case HEX -> Fields.hex(Fields.counts(value, range.fullScale));
      case OHMS -> throw new AssertionError("the ohms format is never accepted");
    };
  }

  @Override
  int register(int channel, double volts, Scaling scaling) {
    double value = measure(volts);
    return scaling == Scaling.FIXED_DECIMALS
        ? (int) Math.round(value * range.stepsPerUnit)
        : Fields.counts(value, range.fullScale);
  }

  /** Returns what the converter makes of an input, in the unit of the range. */
  private double measure(double volts) {
    double value = Double.isNaN(volts) ? 0 : volts * range.unitsPerVolt;
    double end = range.fullScale * (speaks(Dialect.MEASURES_BEYOND_RANGE) ? 1.25 : 1);
    double limited = Math.max(-end, Math.min(end, value));
    double step = (double) range.fullScale / FAST_MODE_STEPS;
    return isFastMode() ? Math.rint(limited / step) * step : limited;
  }

  @Override
  String describe() {
    return String.join(
        ", ", "type=" + DconCodec.hex(typeCode), "hasFastMode=" + hasFastMode, super.describe());
  }
}
