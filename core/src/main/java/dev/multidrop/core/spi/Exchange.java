package dev.multidrop.core.spi;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.DeviceId;

/**
 * One request and the means to know its reply, as an immutable value. It does no I/O.
 *
 * @param <T> what the reply decodes to
 */
public interface Exchange<T> {
  /** {@return the protocol's framing} */
  Framing framing();

  /** {@return the device addressed} */
  DeviceId device();

  /** {@return the whole frame to send} */
  Bytes request();

  /** {@return the request in words, for messages} */
  String description();

  /** {@return the most bytes that the reply can have, or 0 if none comes} */
  int replyLength();

  /** {@return whether every device acts on the request, so that a pause must follow it} */
  boolean isBroadcast();

  /** {@return whether the request may be sent again} */
  Repeat repeat();

  /**
   * Tells whether bytes begin with this request's reply. A pure function. Once it gives a verdict
   * other than {@code NeedMore}, further bytes do not change it.
   *
   * @param bytes at least one byte
   * @return the verdict; {@code Noise} for whatever is not meant as this request's reply
   */
  Verdict<T> judge(Bytes bytes);

  /**
   * {@return whether a reply to another request, refusals included, could pass for this one's}
   *
   * @param other a request of any protocol
   */
  boolean isConfusableWith(Exchange<?> other);

  /** {@return what to check when the device stays silent, as a sentence} */
  String silenceHint();

  /**
   * {@return the exchange to send as one try of this one} The bus asks before every try, the first
   * included. A {@link Framing#isNumbered() numbered} framing gives each try a new number.
   */
  default Exchange<T> forNextTry() {
    return this;
  }
}
