package dev.multidrop.testkit;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.spi.Verdict;
import dev.multidrop.modbus.internal.Adu;
import dev.multidrop.modbus.internal.RtuFraming;
import dev.multidrop.modbus.internal.TcpFraming;

/**
 * A Modbus TCP gateway to the medium, for one client. It works through the requests in order, and
 * answers exception 0B where it hears no sound reply in time.
 */
final class Gateway implements MasterPort {
  private static final RtuFraming RTU = RtuFraming.INSTANCE;
  private static final TcpFraming TCP = new TcpFraming();
  private static final int TARGET_DID_NOT_RESPOND = 0x0B;

  private final Deliveries deliveries = new Deliveries();
  private final Medium medium;
  private final LineSettings settings;
  private final long timeout;
  private long freeAt;

  Gateway(Medium medium, LineSettings settings, long timeout) {
    this.medium = medium;
    this.settings = settings;
    this.timeout = timeout;
  }

  /** Like most real ones, it hangs up on what is not Modbus TCP. */
  @Override
  public boolean send(Bytes frame, long now) {
    Adu request = TCP.findAnywhere(frame).orElse(null);
    if (request == null) {
      return false;
    }
    Bytes onTheLine = RTU.encode(request);
    long gap = RTU.gap(settings).toNanos();
    long start = Math.max(now, freeAt + gap);
    Transmission exchange = medium.carry(onTheLine, settings, start - freeAt);
    if (exchange.unplugged) {
      return false;
    }
    deliveries.stallUntil(now + exchange.stall);
    freeAt = start + wireTime(onTheLine);
    RecordedExchange recorded = exchange.unchangedRecording();
    if (recorded != null && recorded.isNumbered()) {
      recorded.play(frame, now, deliveries, medium);
    } else if (request.unit() != 0) {
      Bytes reply = TCP.encode(request.with(awaitReply(request, exchange, now)));
      exchange.inPieces(reply, freeAt, piece -> 0, deliveries);
    }
    return !exchange.lostInWrite;
  }

  private Bytes awaitReply(Adu request, Transmission exchange, long now) {
    boolean heard = exchange.delay <= timeout && exchange.babble == null;
    Adu reply = heard ? RTU.decode(exchange.reply).orElse(null) : null;
    if (reply == null || reply.unit() != request.unit()) {
      freeAt += timeout;
      return Bytes.of(request.function() | 0x80, TARGET_DID_NOT_RESPOND);
    }
    freeAt += exchange.delay + wireTime(exchange.reply);
    medium.record(Traffic.Direction.REPLY, exchange.reply, "", freeAt - now);
    return reply.pdu();
  }

  private long wireTime(Bytes bytes) {
    return settings.wireTime(bytes.length()).toNanos();
  }

  @Override
  public long nextDue() {
    return deliveries.nextDue();
  }

  @Override
  public Bytes take(long now) {
    Bytes due = Bytes.EMPTY;
    while (deliveries.nextDue() <= now) {
      due = due.concat(deliveries.next());
    }
    return due;
  }

  @Override
  public int requestLength(Bytes bytes) {
    return TcpFraming.find(bytes) instanceof Verdict.Reply<Adu> frame ? frame.length() : 0;
  }

  @Override
  public int unknownLength(Bytes bytes) {
    return TcpFraming.find(bytes) instanceof Verdict.NeedMore ? 0 : bytes.length();
  }
}
