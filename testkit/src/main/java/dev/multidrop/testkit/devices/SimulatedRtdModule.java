package dev.multidrop.testkit.devices;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Parity;
import dev.multidrop.core.internal.Check;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconCodec;
import dev.multidrop.testkit.internal.ex9000.DconRequest;
import dev.multidrop.testkit.internal.ex9000.Fields;
import dev.multidrop.testkit.internal.ex9000.RtdCurve;
import dev.multidrop.testkit.internal.ex9000.SampleLatch;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A simulated RTD module: EX-9033, 9033P, 9036, 9036P or 9015 (also -M). It starts with sensor type
 * 20, Pt100 from -100 to 100 °C. A temperature beyond the sensor type's range reads as the manual's
 * over-range or under-range marker.
 */
public sealed class SimulatedRtdModule extends SimulatedInputModule permits SimulatedEx9033P {
  /** The models. */
  public enum Model {
    /** Three channels with one sensor type. */
    EX_9033("9033", 3, false),
    /** Three channels, each with its own sensor type and calibration. */
    EX_9033P("9033P", 3, true),
    /** Six channels with one sensor type. */
    EX_9036("9036", 6, false),
    /** Six channels, each with its own sensor type and calibration. */
    EX_9036P("9036P", 6, true),
    /** As the EX-9036P, with parity, internal calibration and factory reload. */
    EX_9015("9015", 6, true);

    private final String factoryName;
    private final int channels;
    private final boolean perChannel;

    Model(String factoryName, int channels, boolean perChannel) {
      this.factoryName = factoryName;
      this.channels = channels;
      this.perChannel = perChannel;
    }
  }

  /** The sensor types, named by element, α where it varies, and range in °C. */
  public enum Sensor {
    /** Pt100, α 0.00385: -100 to 100 °C, type 20. */
    PT100_385_MINUS_100_TO_100(0x20, RtdCurve.PT100_385, -100, 100),
    /** Pt100, α 0.00385: 0 to 100 °C, type 21. */
    PT100_385_0_TO_100(0x21, RtdCurve.PT100_385, 0, 100),
    /** Pt100, α 0.00385: 0 to 200 °C, type 22. */
    PT100_385_0_TO_200(0x22, RtdCurve.PT100_385, 0, 200),
    /** Pt100, α 0.00385: 0 to 600 °C, type 23. */
    PT100_385_0_TO_600(0x23, RtdCurve.PT100_385, 0, 600),
    /** Pt100, α 0.003916: -100 to 100 °C, type 24. */
    PT100_3916_MINUS_100_TO_100(0x24, RtdCurve.PT100_3916, -100, 100),
    /** Pt100, α 0.003916: 0 to 100 °C, type 25. */
    PT100_3916_0_TO_100(0x25, RtdCurve.PT100_3916, 0, 100),
    /** Pt100, α 0.003916: 0 to 200 °C, type 26. */
    PT100_3916_0_TO_200(0x26, RtdCurve.PT100_3916, 0, 200),
    /** Pt100, α 0.003916: 0 to 600 °C, type 27. */
    PT100_3916_0_TO_600(0x27, RtdCurve.PT100_3916, 0, 600),
    /** Ni120: -80 to 100 °C, type 28. */
    NI120_MINUS_80_TO_100(0x28, RtdCurve.NI120, -80, 100),
    /** Ni120: 0 to 100 °C, type 29. */
    NI120_0_TO_100(0x29, RtdCurve.NI120, 0, 100),
    /** Pt1000, α 0.00385: -200 to 600 °C, type 2A. */
    PT1000_385_MINUS_200_TO_600(0x2A, RtdCurve.PT1000_385, -200, 600),
    /** Cu100, α 0.00421: -20 to 150 °C, type 2B. */
    CU100_421_MINUS_20_TO_150(0x2B, RtdCurve.CU100_421, -20, 150),
    /** Cu100 at 25 °C, α 0.00427: 0 to 200 °C, type 2C. */
    CU100_427_0_TO_200(0x2C, RtdCurve.CU100_427, 0, 200),
    /** Cu1000, α 0.00421: -20 to 150 °C, type 2D. */
    CU1000_421_MINUS_20_TO_150(0x2D, RtdCurve.CU1000_421, -20, 150),
    /** Pt100, α 0.00385: -200 to 200 °C, type 2E. */
    PT100_385_MINUS_200_TO_200(0x2E, RtdCurve.PT100_385, -200, 200),
    /** Pt100, α 0.003916: -200 to 200 °C, type 2F. */
    PT100_3916_MINUS_200_TO_200(0x2F, RtdCurve.PT100_3916, -200, 200),
    /** Pt100, α 0.00385: -200 to 600 °C, type 80. */
    PT100_385_MINUS_200_TO_600(0x80, RtdCurve.PT100_385, -200, 600),
    /** Pt100, α 0.003916: -200 to 600 °C, type 81. */
    PT100_3916_MINUS_200_TO_600(0x81, RtdCurve.PT100_3916, -200, 600),
    /** Cu50: -50 to 150 °C, type 82. */
    CU50_MINUS_50_TO_150(0x82, RtdCurve.CU50_428, -50, 150),
    /** Ni100: -60 to 180 °C, type 83. */
    NI100_MINUS_60_TO_180(0x83, RtdCurve.NI100, -60, 180);

    private final int code;
    private final RtdCurve curve;
    private final int lowest;
    private final int highest;

    Sensor(int code, RtdCurve curve, int lowest, int highest) {
      this.code = code;
      this.curve = curve;
      this.lowest = lowest;
      this.highest = highest;
    }

    private static @Nullable Sensor of(int code) {
      return Arrays.stream(values()).filter(row -> row.code == code).findAny().orElse(null);
    }

    /** An open wire, which is NaN, is not covered and not below the range: it reads as over. */
    private boolean covers(double celsius) {
      return celsius >= lowest && celsius <= highest;
    }
  }

  private static final Map<Integer, Parity> PARITIES =
      Map.of(0x00, Parity.NONE, 0x10, Parity.EVEN, 0x11, Parity.ODD);

  private final Model model;
  private final Sensor[] sensors;
  private final SampleLatch<List<Double>> latch = new SampleLatch<>();

  SimulatedRtdModule(Model model, ModulePort port) {
    super(port, model.factoryName, "P1.1", model.channels);
    this.model = model;
    sensors = new Sensor[model.channels];
    Arrays.fill(sensors, Sensor.PT100_385_MINUS_100_TO_100);
  }

  /**
   * {@return a module that speaks DCON without checksum}
   *
   * @param model the model
   * @param address 0x00 to 0xFF
   */
  public static SimulatedRtdModule dcon(Model model, int address) {
    return dcon(model, address, Checksum.OFF);
  }

  /**
   * {@return a module that speaks DCON}
   *
   * @param model the model
   * @param address 0x00 to 0xFF
   * @param checksum its checksum setting
   */
  public static SimulatedRtdModule dcon(Model model, int address, Checksum checksum) {
    return new SimulatedRtdModule(model, ModulePort.dcon(address, checksum));
  }

  /**
   * {@return a module that speaks Modbus RTU}
   *
   * @param model the model
   * @param unit 1 to 247
   */
  public static SimulatedRtdModule modbus(Model model, int unit) {
    return new SimulatedRtdModule(model, ModulePort.modbus(unit));
  }

  /**
   * Holds a sensor at a temperature.
   *
   * @param channel 0 to 2, or 0 to 5
   * @param celsius -273.15 to 10,000 °C
   */
  public void setTemperature(int channel, double celsius) {
    Check.range("temperature in °C", celsius, -273.15, 10_000);
    connect(channel, () -> celsius);
  }

  /**
   * Gives a sensor a temperature that is asked for at each reading.
   *
   * @param channel 0 to 2, or 0 to 5
   * @param celsius gives °C
   */
  public void setTemperature(int channel, DoubleSupplier celsius) {
    connect(channel, celsius);
  }

  /**
   * Sets the sensor type of all channels.
   *
   * @param sensor the type
   */
  public synchronized void setAllSensors(Sensor sensor) {
    Arrays.fill(sensors, requireNonNull(sensor, "sensor"));
  }

  /**
   * Sets the sensor type of one channel.
   *
   * @param channel 0 to 2, or 0 to 5
   * @param sensor the type
   * @throws IllegalStateException on an EX-9033 or EX-9036, whose channels share one type
   */
  public synchronized void setSensor(int channel, Sensor sensor) {
    if (!model.perChannel) {
      throw new IllegalStateException(this + " has one sensor type for all channels");
    }
    sensors[checkChannel(channel)] = requireNonNull(sensor, "sensor");
  }

  /**
   * {@return a channel's sensor type}
   *
   * @param channel 0 to 2, or 0 to 5
   */
  public synchronized Sensor sensor(int channel) {
    return sensors[checkChannel(channel)];
  }

  /**
   * Sets an EX-9015's parity, at once. One that is set over the line waits for the next power-on.
   *
   * @param parity none unless set
   * @throws IllegalStateException on any other model
   */
  public synchronized void setParity(Parity parity) {
    if (model != Model.EX_9015) {
      throw new IllegalStateException(this + " has no parity setting; only the EX-9015 has");
    }
    settings.presetParity(requireNonNull(parity, "parity"));
  }

  @Override
  int typeCode() {
    // The P models have 00 here, which is also the code for their fixed lack of parity.
    return !model.perChannel || speaks(Dialect.SENSOR_TYPE_IN_CONFIGURATION)
        ? sensors[0].code
        : switch (settings.parity()) {
          case NONE -> 0x00;
          case EVEN -> 0x10;
          case ODD -> 0x11;
        };
  }

  @Override
  boolean accepts(int type, int formatCode) {
    if (model == Model.EX_9015) {
      return PARITIES.containsKey(type);
    }
    return model.perChannel ? type == 0 : Sensor.of(type) != null;
  }

  @Override
  void storeType(int type) {
    if (model.perChannel) {
      settings.storeParity(requireNonNull(PARITIES.get(type)));
    } else {
      setAllSensors(requireNonNull(Sensor.of(type)));
    }
  }

  @Override
  @Nullable String answerDcon(DconRequest request) {
    if (request.is("$4")) {
      List<Double> sample = latch.sample();
      return sample == null
          ? request.refused()
          : ">" + request.address() + latch.takeStatus() + fields(sample::get);
    }
    if (request.is("$B")) {
      return request.done(faultyChannels());
    }
    if (request.is(model.perChannel ? "$0Ch" : "$0")) {
      return calibrate(request, CalibrationStep.Kind.ZERO, model.perChannel ? request.digit(3) : 0);
    }
    if (request.is(model.perChannel ? "$1Ch" : "$1")) {
      return calibrate(request, CalibrationStep.Kind.SPAN, model.perChannel ? request.digit(3) : 0);
    }
    if (model.perChannel && request.is("$7ChRhh")) {
      return writeSensor(request, request.digit(3), Sensor.of(request.pair(5)));
    }
    if (model.perChannel && request.is("$8Ch")) {
      int channel = request.digit(3);
      return channel < channels
          ? request.done("C" + channel + "R" + DconCodec.hex(sensors[channel].code))
          : request.refused();
    }
    if (model == Model.EX_9015 && request.is("$Sh")) {
      return switch (request.digit(2)) {
        case 0 -> recordStep(request, CalibrationStep.Kind.INTERNAL, 0);
        case 1 -> recordStep(request, CalibrationStep.Kind.FACTORY_RELOAD, 0);
        default -> request.refused();
      };
    }
    return super.answerDcon(request);
  }

  private String writeSensor(DconRequest request, int channel, @Nullable Sensor sensor) {
    if (channel >= channels || sensor == null) {
      return request.refused();
    }
    sensors[channel] = sensor;
    return request.done();
  }

  private int faultyChannels() {
    return IntStream.range(0, channels)
        .filter(channel -> isEnabled(channel) && !sensors[channel].covers(input(channel)))
        .map(channel -> 1 << channel)
        .sum();
  }

  @Override
  String field(int channel, double celsius, Format format) {
    Sensor sensor = sensors[channel];
    if (format == Format.OHMS && speaks(Dialect.MEASURES_BEYOND_RANGE)) {
      // The field's largest value is the marker; an open wire reads just below it.
      double most = sensor.curve.decimals() == 1 ? 9999 : 999.9;
      double ohms = Double.isNaN(celsius) ? most : sensor.curve.ohms(Math.min(celsius, 850));
      return Fields.decimal(Math.min(ohms, most), sensor.curve.decimals());
    }
    if (format != Format.HEX && !sensor.covers(celsius)) {
      if (speaks(Dialect.SHORT_RANGE_MARKERS)) {
        return celsius < sensor.lowest ? "-0000" : "+9999";
      }
      return (celsius < sensor.lowest ? "-" : "+")
          + (format == Format.PERCENT ? "999.99" : "9999.9");
    }
    return switch (format) {
      case ENGINEERING -> Fields.decimal(celsius, 2);
      case PERCENT -> Fields.percent(celsius, sensor.highest);
      case HEX -> Fields.hex(register(channel, celsius, Scaling.FULL_SCALE_COUNTS));
      case OHMS -> Fields.decimal(sensor.curve.ohms(celsius), sensor.curve.decimals());
    };
  }

  @Override
  int register(int channel, double celsius, Scaling scaling) {
    Sensor sensor = sensors[channel];
    if (!sensor.covers(celsius)) {
      return celsius < sensor.lowest ? Short.MIN_VALUE : Short.MAX_VALUE;
    }
    return scaling == Scaling.FIXED_DECIMALS
        ? (int) Math.round(celsius * 10)
        : Fields.counts(celsius, sensor.highest);
  }

  @Override
  void sample() {
    latch.capture(IntStream.range(0, channels).mapToObj(this::input).toList());
  }

  @Override
  void poweredOn() {
    super.poweredOn();
    latch.clear();
  }

  @Override
  int watchdogEnabledBit() {
    return 0x10;
  }

  @Override
  String describe() {
    return "sensors=" + Arrays.toString(sensors) + ", sample=" + latch + ", " + super.describe();
  }
}
