package dev.multidrop.core.engine;

import dev.multidrop.core.BusException;
import dev.multidrop.core.CancelledException;
import dev.multidrop.core.DamagedReplyException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.LinkDownException;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.core.OutputIgnoredException;
import dev.multidrop.core.RefusedException;
import dev.multidrop.core.Transport;
import dev.multidrop.core.internal.Times;
import dev.multidrop.core.spi.Exchange;
import dev.multidrop.core.spi.Refusal;
import dev.multidrop.core.spi.Repeat;
import dev.multidrop.core.spi.Verdict;
import java.io.IOException;

/** Words a failed try as an exception. */
final class Errors {
  private static final int MOST_BYTES_SHOWN = 96;

  private Errors() {}

  static LinkDownException cannotOpen(Transport transport, IOException cause) {
    var error =
        new LinkDownException("Cannot open " + transport + ": " + reason(cause) + ".", null, false);
    error.initCause(cause);
    return error;
  }

  static String reason(IOException cause) {
    return cause.getMessage() != null ? cause.getMessage() : cause.getClass().getSimpleName();
  }

  static BusException of(Send<?> send, Transport transport, Rules rules) {
    Exchange<?> exchange = send.exchange;
    DeviceId device = exchange.device();
    boolean unconfirmed = send.sentBefore || (send.sent && send.answer == null);
    boolean unknown = unconfirmed && exchange.repeat() != Repeat.SAFE;
    String head = device + ", " + exchange.description() + ": ";
    String facts = ". " + facts(send, transport, unknown);

    if (send.answer instanceof Verdict.Refused<?> refused) {
      Refusal meaning = exchange.meaningOf(refused);
      boolean byGateway = meaning == Refusal.NOT_FORWARDED || meaning == Refusal.NOT_ANSWERED;
      return new RefusedException(
          head + "refused, " + refused.reason() + facts,
          device,
          unknown,
          refused.code(),
          byGateway);
    }
    if (send.answer instanceof Verdict.Ignored<?> ignored) {
      return new OutputIgnoredException(head + "ignored, " + ignored.reason() + facts, device);
    }
    BusException error =
        switch (send.outcome) {
          case NO_REPLY ->
              new NoReplyException(
                  head
                      + "no reply within "
                      + Times.text(rules.replyTimeout())
                      + facts
                      + " "
                      + (send.problem.isEmpty() ? exchange.silenceHint() : send.problem),
                  device,
                  unknown);
          case DAMAGED -> new DamagedReplyException(head + send.problem + facts, device, unknown);
          case LINK_DOWN ->
              new LinkDownException(head + "link down, " + send.problem + facts, device, unknown);
          default -> new CancelledException(head + send.problem + facts, device, unknown);
        };
    if (send.cause != null) {
      error.initCause(send.cause);
    }
    return error;
  }

  private static String facts(Send<?> send, Transport transport, boolean unknown) {
    StringBuilder text = new StringBuilder();
    if (send.sent) {
      text.append("Sent ").append(send.exchange.request()).append(" on ").append(transport);
      int shown = Math.min(send.received.length(), MOST_BYTES_SHOWN);
      text.append("; received ").append(send.received.slice(0, shown));
      if (send.receivedCount > shown) {
        text.append(" and ").append(send.receivedCount - shown).append(" more bytes");
      }
    } else {
      text.append(send.sentBefore ? "Not sent again on " : "Nothing was sent on ")
          .append(transport);
    }
    if (send.attempt > 1) {
      text.append(" (try ").append(send.attempt).append(')');
    }
    text.append('.');
    if (unknown) {
      text.append(" The outcome is unknown: the device may have acted on the request.");
    }
    return text.toString();
  }
}
