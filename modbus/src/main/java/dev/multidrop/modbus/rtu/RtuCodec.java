package dev.multidrop.modbus.rtu;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.internal.Check;
import dev.multidrop.core.spi.Ack;
import dev.multidrop.core.spi.Exchange;
import dev.multidrop.core.spi.Framing;
import dev.multidrop.core.spi.Repeat;
import dev.multidrop.core.spi.Verdict;
import dev.multidrop.modbus.internal.Addressee;
import dev.multidrop.modbus.internal.Adu;
import dev.multidrop.modbus.internal.ModbusExchange;
import dev.multidrop.modbus.internal.ModbusFraming;
import dev.multidrop.modbus.internal.Query;
import dev.multidrop.modbus.internal.RtuFraming;
import dev.multidrop.modbus.request.ModbusRequest;

/** Finds RTU frames in a stream of bytes, for a master and for a server. */
public final class RtuCodec {
  /** What all RTU frames have in common. */
  public static final Framing FRAMING = RtuFraming.INSTANCE;

  private RtuCodec() {}

  /**
   * {@return a unit's name in statistics and errors}
   *
   * @param unit 0 to 255
   */
  public static DeviceId deviceId(int unit) {
    return Addressee.of(unit).id();
  }

  /**
   * {@return a request's frame and the judge of its reply}
   *
   * @param unit 1 to 255
   * @param request the request
   * @param repeat whether it may be sent again; as a rule {@code request.repeat()}
   * @param <R> what the reply decodes to
   */
  public static <R> Exchange<R> exchange(int unit, ModbusRequest<R> request, Repeat repeat) {
    return new ModbusExchange<>(
        RtuFraming.INSTANCE,
        Addressee.of(Check.range("Modbus unit", unit, 1, 255)),
        Query.of(request).repeated(requireNonNull(repeat, "repeat")));
  }

  /**
   * {@return the frame of a request that gets no reply}
   *
   * @param unit 0 for a broadcast, or 1 to 255
   * @param pdu the function code and data
   * @param description the request in words
   */
  public static Exchange<Ack> unanswered(int unit, Bytes pdu, String description) {
    return RtuFraming.INSTANCE.unanswered(unit, new RtuFrame(unit, pdu).pdu(), description);
  }

  /**
   * Tells whether bytes begin with a request of one of the ten standard functions, as a server
   * must.
   *
   * @param bytes at least one byte
   * @return {@code Reply} with the frame, {@code NeedMore}, {@code Damaged}, or {@code Noise}
   */
  public static Verdict<RtuFrame> findRequest(Bytes bytes) {
    Verdict<Adu> verdict = RtuFraming.INSTANCE.findRequest(bytes);
    if (verdict instanceof Verdict.Reply<Adu> frame) {
      return new Verdict.Reply<>(
          frame.length(), new RtuFrame(frame.value().unit(), frame.value().pdu()));
    }
    return ModbusFraming.withoutFrame(verdict);
  }
}
