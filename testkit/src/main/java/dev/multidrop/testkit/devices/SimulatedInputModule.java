package dev.multidrop.testkit.devices;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.internal.Check;
import dev.multidrop.dcon.DconCodec;
import dev.multidrop.testkit.internal.ExceptionReply;
import dev.multidrop.testkit.internal.ex9000.DconRequest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What the simulated analog and RTD modules have in common: channels from 0, data formats, the
 * channel mask, calibration and Modbus function 04. Every input is 0 until it is set.
 *
 * <p>An input's {@link DoubleSupplier} is asked at each reading, on the thread that sends the
 * request and while the line is locked. It may read other simulated devices, and must not use the
 * bus. NaN from it counts as an open wire.
 */
public abstract sealed class SimulatedInputModule extends SimulatedEx9000
    permits SimulatedEx9017, SimulatedRtdModule {
  /** How DCON replies give a value. */
  public enum Format {
    /** In the unit of the range: the factory setting. */
    ENGINEERING(0),
    /** In percent of the top of the range. */
    PERCENT(1),
    /** In two's complement counts, with 7FFF at the top of the range. */
    HEX(2),
    /** As the sensor's resistance. RTD modules only. */
    OHMS(3);

    private final int bits;

    Format(int bits) {
      this.bits = bits;
    }
  }

  /** How a disabled channel appears in a DCON reply, which the manuals do not say. */
  public enum DisabledChannelFields {
    /** As a field of spaces. */
    SPACES,
    /** Not at all; a read of that channel alone is refused. */
    LEFT_OUT,
    /** As the value zero. */
    ZEROS
  }

  /** How Modbus registers give a value, which the manuals do not say. */
  public enum Scaling {
    /** As {@link Format#HEX} does. */
    FULL_SCALE_COUNTS,
    /** In tenths of °C, or in the steps that each {@link SimulatedEx9017.Range} gives. */
    FIXED_DECIMALS
  }

  /**
   * A calibration command that the module has carried out.
   *
   * @param kind what was done
   * @param channel the channel that it named, or 0 for a command to the whole module
   */
  public record CalibrationStep(Kind kind, int channel) {
    /** The calibration commands. */
    public enum Kind {
      /** Zero calibration. */
      ZERO,
      /** Span calibration. */
      SPAN,
      /** The EX-9015's internal calibration. */
      INTERNAL,
      /** The EX-9015's reload of its factory calibration. */
      FACTORY_RELOAD
    }
  }

  private static final int FORMAT_BITS = 0x03;
  private static final Format[] FORMATS = Format.values();

  final int channels;
  private final DoubleSupplier[] inputs;
  private final boolean[] open;
  private final List<CalibrationStep> steps = new ArrayList<>();
  private int mask;
  private boolean calibrationEnabled;
  private DisabledChannelFields disabledChannels = DisabledChannelFields.SPACES;
  private Scaling scaling = Scaling.FULL_SCALE_COUNTS;

  SimulatedInputModule(ModulePort port, String name, String firmware, int channels) {
    super(port, "EX-" + name, name, firmware);
    this.channels = channels;
    inputs = new DoubleSupplier[channels];
    Arrays.fill(inputs, (DoubleSupplier) () -> 0);
    open = new boolean[channels];
    mask = allChannels();
  }

  /**
   * Breaks an input's wire. An RTD module then reads over range; an EX-9017 cannot tell, and reads
   * zero.
   *
   * @param channel from 0
   */
  public final synchronized void openWire(int channel) {
    open[checkChannel(channel)] = true;
  }

  /**
   * Mends an input's wire.
   *
   * @param channel from 0
   */
  public final synchronized void reconnectWire(int channel) {
    open[checkChannel(channel)] = false;
  }

  /**
   * Sets the data format.
   *
   * @param format one that the model has
   */
  public final synchronized void setDataFormat(Format format) {
    if (!hasFormat(format)) {
      throw new IllegalArgumentException(
          "format must be ENGINEERING, PERCENT or HEX on this model, but is " + format);
    }
    settings.storeFormatBits(FORMAT_BITS, format.bits);
  }

  /**
   * Enables and disables channels. Over Modbus a disabled channel reads 0.
   *
   * @param mask bit 0 for channel 0, and so on; all are enabled unless set
   */
  public final synchronized void setEnabledChannels(int mask) {
    this.mask = Check.range("channel mask", mask, 0, allChannels());
  }

  /** {@return the enabled channels, with bit 0 for channel 0} */
  public final synchronized int enabledChannels() {
    return mask;
  }

  /**
   * Chooses how disabled channels appear in DCON replies.
   *
   * @param appearance spaces unless set
   */
  public final synchronized void setDisabledChannelFields(DisabledChannelFields appearance) {
    disabledChannels = requireNonNull(appearance, "appearance");
  }

  /**
   * Chooses how Modbus registers are scaled.
   *
   * @param scaling full-scale counts unless set
   */
  public final synchronized void setModbusScaling(Scaling scaling) {
    this.scaling = requireNonNull(scaling, "scaling");
  }

  /** {@return whether zero and span calibration are unlocked} */
  public final synchronized boolean isCalibrationEnabled() {
    return calibrationEnabled;
  }

  /** {@return every calibration step so far, oldest first} They do not change the readings. */
  public final synchronized List<CalibrationStep> calibrationSteps() {
    return List.copyOf(steps);
  }

  @Override
  @Nullable String answerDcon(DconRequest request) {
    if (request.is("#")) {
      return ">" + fields(this::input);
    }
    if (request.is("#h")) {
      int channel = request.digit(1);
      String field = channel < channels ? fieldOrGap(channel, this::input) : "";
      return field.isEmpty() ? request.refused() : ">" + field;
    }
    if (request.is("$5hh")) {
      mask = request.pair(2) & allChannels();
      return request.done();
    }
    if (request.is("$6")) {
      return request.done(mask);
    }
    if (request.is("~Eh")) {
      if (request.digit(2) > 1) {
        return request.refused();
      }
      calibrationEnabled = request.digit(2) == 1;
      return request.done();
    }
    return null;
  }

  @Override
  final Bytes answerModbus(Bytes pdu) {
    if (pdu.get(0) != 4) {
      return ExceptionReply.ILLEGAL_FUNCTION.to(pdu);
    }
    if (pdu.length() != 5) {
      return ExceptionReply.ILLEGAL_VALUE.to(pdu);
    }
    int first = pdu.word(1);
    int count = pdu.word(3);
    if (first >= channels) {
      return ExceptionReply.ILLEGAL_ADDRESS.to(pdu);
    }
    if (count == 0 || first + count > channels) {
      return ExceptionReply.ILLEGAL_VALUE.to(pdu);
    }
    byte[] reply = new byte[2 + 2 * count];
    reply[0] = 4;
    reply[1] = (byte) (2 * count);
    for (int i = 0; i < count; i++) {
      int channel = first + i;
      int word = isEnabled(channel) ? register(channel, input(channel), scaling) : 0;
      reply[2 + 2 * i] = (byte) (word >> 8);
      reply[3 + 2 * i] = (byte) word;
    }
    return Bytes.copyOf(reply);
  }

  @Override
  void poweredOn() {
    calibrationEnabled = false;
  }

  @Override
  String describe() {
    return String.join(
        ", ",
        "enabledChannels=" + DconCodec.hex(mask),
        "modbusScaling=" + scaling,
        "calibrationEnabled=" + calibrationEnabled,
        "calibrationSteps=" + steps);
  }

  /** Returns all channels in the present format. */
  final String fields(IntToDoubleFunction values) {
    StringBuilder text = new StringBuilder(7 * channels);
    for (int channel = 0; channel < channels; channel++) {
      text.append(fieldOrGap(channel, values));
    }
    return text.toString();
  }

  private String fieldOrGap(int channel, IntToDoubleFunction values) {
    Format format = FORMATS[settings.formatCode() & FORMAT_BITS];
    if (isEnabled(channel)) {
      return field(channel, values.applyAsDouble(channel), format);
    }
    String zero = field(channel, 0, format);
    return switch (disabledChannels) {
      case SPACES -> " ".repeat(zero.length());
      case LEFT_OUT -> "";
      // In ohms, zero degrees is not all zeros.
      case ZEROS -> format == Format.OHMS ? zero.replaceAll("[1-9]", "0") : zero;
    };
  }

  /** Answers a zero or span command. */
  final String calibrate(DconRequest request, CalibrationStep.Kind kind, int channel) {
    if (!calibrationEnabled || channel >= channels) {
      return request.refused();
    }
    calibrationEnabled =
        kind != CalibrationStep.Kind.SPAN || !speaks(Dialect.CALIBRATION_LOCKS_AFTER_SPAN);
    return recordStep(request, kind, channel);
  }

  final String recordStep(DconRequest request, CalibrationStep.Kind kind, int channel) {
    steps.add(new CalibrationStep(kind, channel));
    return request.done();
  }

  final synchronized void connect(int channel, DoubleSupplier source) {
    inputs[checkChannel(channel)] = requireNonNull(source, "source");
  }

  /** Returns what is at the terminals now; NaN for an open wire. */
  final double input(int channel) {
    return open[channel] ? Double.NaN : inputs[channel].getAsDouble();
  }

  final boolean isEnabled(int channel) {
    return (mask >> channel & 1) != 0;
  }

  final int checkChannel(int channel) {
    return Check.range("channel", channel, 0, channels - 1);
  }

  private int allChannels() {
    return (1 << channels) - 1;
  }

  boolean hasFormat(Format format) {
    return true;
  }

  /** Returns an input as DCON text. */
  abstract String field(int channel, double input, Format format);

  /** Returns an input as a Modbus register. */
  abstract int register(int channel, double input, Scaling scaling);
}
