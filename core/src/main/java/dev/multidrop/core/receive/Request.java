package dev.multidrop.core.receive;

import dev.multidrop.core.spi.Exchange;

/**
 * One try of a call.
 *
 * @param exchange what is sent, and the judge of its reply
 * @param call equal for all tries of one call, which may take each other's replies
 * @param timing the try's times
 */
public record Request(Exchange<?> exchange, Object call, Timing timing) {
  /** Returns whether a reply is due. */
  public boolean isAnswered() {
    return exchange.replyLength() > 0;
  }

  /** Returns whether the reply to another call's try could pass for this one's. */
  public boolean couldMistake(Request other) {
    return !call.equals(other.call) && isAnswered() && exchange.isConfusableWith(other.exchange);
  }
}
