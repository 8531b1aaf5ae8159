package dev.multidrop.modbus.rtu;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.spi.Exchange;
import dev.multidrop.core.spi.Framing;
import dev.multidrop.core.spi.Repeat;
import dev.multidrop.core.spi.Verdict;
import dev.multidrop.modbus.request.ModbusRequest;
import dev.multidrop.modbus.request.RawRequest;
import java.util.Locale;
import java.util.OptionalInt;

/** A request in RTU framing, and the judge of its reply. */
final class RtuExchange<R> implements Exchange<R> {
  private final int unit;
  private final int function;
  private final ModbusRequest<R> request;
  private final Repeat repeat;
  private final Bytes frame;

  RtuExchange(int unit, ModbusRequest<R> request, Repeat repeat) {
    this.unit = unit;
    this.request = request;
    this.repeat = requireNonNull(repeat, "repeat");
    frame = new RtuFrame(unit, request.pdu()).encode();
    function = frame.get(1);
  }

  @Override
  public Framing framing() {
    return RtuFraming.INSTANCE;
  }

  @Override
  public DeviceId device() {
    return RtuCodec.deviceId(unit);
  }

  @Override
  public Bytes request() {
    return frame;
  }

  @Override
  public String description() {
    return request.toString();
  }

  @Override
  public int replyLength() {
    return Math.max(normalLength(), RtuFraming.EXCEPTION_LENGTH);
  }

  private int normalLength() {
    return request.replyPduLength() + 3;
  }

  @Override
  public boolean isBroadcast() {
    return false;
  }

  @Override
  public Repeat repeat() {
    return repeat;
  }

  @Override
  public Verdict<R> judge(Bytes bytes) {
    if (bytes.get(0) != unit || (bytes.length() > 1 && (bytes.get(1) & 0x7F) != function)) {
      return new Verdict.Noise<>();
    }
    if (bytes.length() < 3) {
      return new Verdict.NeedMore<>();
    }
    boolean exception = bytes.get(1) != function;
    int length = exception ? RtuFraming.EXCEPTION_LENGTH : announcedLength(bytes);
    if (length == RtuFraming.NO_FRAME) {
      return new Verdict.Noise<>();
    }
    if (bytes.length() < length) {
      return new Verdict.NeedMore<>();
    }
    if (!Crc16.fits(bytes, length)) {
      boolean expectedShape = exception || length == normalLength();
      return expectedShape
          ? new Verdict.Damaged<>(length, RtuFraming.BAD_CRC)
          : new Verdict.Noise<>();
    }
    if (exception) {
      return new Verdict.Refused<>(length, OptionalInt.of(bytes.get(2)), explain(bytes.get(2)));
    }
    try {
      return new Verdict.Reply<>(length, request.decodeReply(bytes.slice(1, length - 2)));
    } catch (IllegalArgumentException misfit) {
      return new Verdict.Misfit<>(length, String.valueOf(misfit.getMessage()));
    }
  }

  private int announcedLength(Bytes bytes) {
    return request instanceof RawRequest ? normalLength() : RtuFraming.replyLength(bytes);
  }

  private static String explain(int code) {
    String meaning =
        switch (code) {
          case 1 -> "illegal function: the device does not have it";
          case 2 -> "illegal data address: check the table, and that addresses count from 0";
          case 3 -> "illegal data value: the quantity or value is beyond what the device takes";
          case 4 -> "device failure";
          case 5 -> "acknowledge: the device accepted the request and is still working on it";
          case 6 -> "device busy: try again later";
          case 8 -> "memory parity error";
          case 10 -> "gateway path unavailable";
          case 11 -> "the device behind the gateway did not respond";
          default -> "not a standard code";
        };
    return String.format(Locale.ROOT, "exception %02X (%s)", code, meaning);
  }

  /** An exception reply names only unit and function, so counts and addresses do not separate. */
  @Override
  public boolean isConfusableWith(Exchange<?> other) {
    return other instanceof RtuExchange<?> that && unit == that.unit && function == that.function;
  }

  @Override
  public String silenceHint() {
    return "Check power, A/B wiring, unit address, baud rate, parity and stop bits, and that the"
        + " device is set to Modbus RTU.";
  }
}
