package dev.multidrop.modbus.rtu;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.codec.Unanswered;
import dev.multidrop.core.internal.Check;
import dev.multidrop.core.spi.Ack;
import dev.multidrop.core.spi.Exchange;
import dev.multidrop.core.spi.Framing;
import dev.multidrop.core.spi.Repeat;
import dev.multidrop.core.spi.Verdict;
import dev.multidrop.modbus.request.ModbusRequest;
import java.util.List;
import java.util.stream.IntStream;

/** Finds RTU frames in a stream of bytes, for a master and for a server. */
public final class RtuCodec {
  /** What all RTU frames have in common. */
  public static final Framing FRAMING = RtuFraming.INSTANCE;

  private static final List<DeviceId> DEVICES =
      IntStream.range(0, 256)
          .mapToObj(unit -> new DeviceId("Modbus", unit == 0 ? "0 (all)" : Integer.toString(unit)))
          .toList();

  private RtuCodec() {}

  /**
   * {@return a unit's name in statistics and errors}
   *
   * @param unit 0 to 255
   */
  public static DeviceId deviceId(int unit) {
    return DEVICES.get(Check.range("Modbus unit", unit, 0, 255));
  }

  /**
   * {@return a request's frame and the judge of its reply}
   *
   * @param unit 1 to 247
   * @param request the request
   * @param repeat whether it may be sent again; as a rule {@code request.repeat()}
   * @param <R> what the reply decodes to
   */
  public static <R> Exchange<R> exchange(int unit, ModbusRequest<R> request, Repeat repeat) {
    return new RtuExchange<>(Check.range("Modbus unit", unit, 1, 247), request, repeat);
  }

  /**
   * {@return the frame of a request that gets no reply}
   *
   * @param unit 0 for a broadcast, or 1 to 247
   * @param pdu the function code and data
   * @param description the request in words
   */
  public static Exchange<Ack> unanswered(int unit, Bytes pdu, String description) {
    Bytes frame = new RtuFrame(Check.range("Modbus unit", unit, 0, 247), pdu).encode();
    return new Unanswered(FRAMING, deviceId(unit), frame, description, unit == 0);
  }

  /**
   * Tells whether bytes begin with a request of one of the ten standard functions, as a server
   * must.
   *
   * @param bytes at least one byte
   * @return {@code Reply} with the frame, {@code NeedMore}, {@code Damaged}, or {@code Noise}
   */
  public static Verdict<RtuFrame> findRequest(Bytes bytes) {
    if (bytes.length() < 2) {
      return new Verdict.NeedMore<>();
    }
    int length =
        switch (bytes.get(1)) {
          case 1, 2, 3, 4, 5, 6 -> 8;
          case 15, 16 -> 9 + (bytes.length() > 6 ? bytes.get(6) : 0);
          case 22 -> 10;
          case 23 -> 13 + (bytes.length() > 10 ? bytes.get(10) : 0);
          default -> 0;
        };
    if (length == 0 || length > 256) {
      return new Verdict.Noise<>();
    }
    if (bytes.length() < length) {
      return new Verdict.NeedMore<>();
    }
    return RtuFrame.decode(bytes.slice(0, length))
        .<Verdict<RtuFrame>>map(frame -> new Verdict.Reply<>(length, frame))
        .orElseGet(() -> new Verdict.Damaged<>(length, RtuFraming.BAD_CRC));
  }
}
