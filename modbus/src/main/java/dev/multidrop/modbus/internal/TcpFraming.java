package dev.multidrop.modbus.internal;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.spi.Verdict;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Modbus TCP: a header of transaction id, protocol id 0, length and unit, and then the PDU. Each
 * instance counts its own transaction ids, so that other lines do not bring an id round sooner.
 */
public final class TcpFraming implements ModbusFraming {
  private static final int HEADER = 7;

  private final AtomicInteger numbers = new AtomicInteger();

  /** Creates the framing of one line. */
  public TcpFraming() {}

  @Override
  public String title() {
    return "Modbus TCP";
  }

  @Override
  public String howToUse() {
    return "use ModbusTcpTransport, or an endpoint modbus-tcp://HOST";
  }

  @Override
  public boolean isNumbered() {
    return true;
  }

  @Override
  public int nextNumber() {
    return numbers.incrementAndGet() & 0xFFFF;
  }

  @Override
  public Duration gap(LineSettings settings) {
    return Duration.ZERO;
  }

  @Override
  public int headerLength() {
    return HEADER;
  }

  @Override
  public int longestFrame() {
    return frameLength(Adu.LONGEST_PDU);
  }

  @Override
  public int frameLength(int pduLength) {
    return HEADER + pduLength;
  }

  @Override
  public int characters(int pduLength) {
    return RtuFraming.INSTANCE.characters(pduLength);
  }

  @Override
  public Bytes encode(Adu adu) {
    int number = adu.number();
    return Bytes.of(number >> 8, number & 0xFF, 0, 0, 0, 1 + adu.pdu().length(), adu.unit())
        .concat(adu.pdu());
  }

  /** Tells whether bytes begin with a frame: {@code Reply}, {@code NeedMore} or {@code Noise}. */
  public static Verdict<Adu> find(Bytes bytes) {
    // The protocol id and the high byte of the length are zero.
    for (int i = 2; i < Math.min(bytes.length(), 5); i++) {
      if (bytes.get(i) != 0) {
        return new Verdict.Noise<>();
      }
    }
    if (bytes.length() < HEADER - 1) {
      return new Verdict.NeedMore<>();
    }
    int pduLength = bytes.get(5) - 1;
    if (pduLength < 1 || pduLength > Adu.LONGEST_PDU) {
      return new Verdict.Noise<>();
    }
    int length = HEADER + pduLength;
    return bytes.length() < length
        ? new Verdict.NeedMore<>()
        : new Verdict.Reply<>(
            length, new Adu(bytes.word(0), bytes.get(6), bytes.slice(HEADER, length)));
  }

  @Override
  public Verdict<Adu> findReply(Bytes bytes, ModbusExchange<?> request, boolean ended) {
    return bytes.length() >= 2 && bytes.word(0) != request.number()
        ? new Verdict.Noise<>()
        : find(bytes);
  }

  @Override
  public Verdict<?> recognize(Bytes bytes) {
    Verdict<Adu> verdict = find(bytes);
    return verdict instanceof Verdict.Reply<Adu> frame
        ? new Verdict.Foreign<>(frame.length())
        : verdict;
  }

  /** A header has no check, so it is believed only where it accounts for all the bytes. */
  @Override
  public Optional<Adu> findAnywhere(Bytes bytes) {
    return find(bytes) instanceof Verdict.Reply<Adu> frame && frame.length() == bytes.length()
        ? Optional.of(frame.value())
        : Optional.empty();
  }
}
