package dev.multidrop.core.spi;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.DeviceId;
import java.util.Optional;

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
   * {@return what to check when a server on the network stays silent or hangs up, as a sentence; or
   * an empty string}
   */
  default String serverHint() {
    return "";
  }

  /**
   * {@return the exchange to send as one try of this one} The bus asks before every try, the first
   * included. A {@link Framing#isNumbered() numbered} framing gives each try a new number.
   */
  default Exchange<T> forNextTry() {
    return this;
  }

  /**
   * Judges bytes for which {@link #judge} needs more, after the line has fallen silent. A reply
   * whose length is not known beforehand ends here. A pure function.
   *
   * @param bytes at least one byte
   * @return the verdict; {@code NeedMore} if the frame is cut short
   */
  default Verdict<T> judgeAtSilence(Bytes bytes) {
    return new Verdict.NeedMore<>();
  }

  /**
   * {@return what a refusal tells of the request}
   *
   * @param refusal a verdict of this exchange
   */
  default Refusal meaningOf(Verdict.Refused<?> refusal) {
    return Refusal.DECLINED;
  }

  /**
   * Looks for a sound frame in what a failed try received. A pure function.
   *
   * @param heard at most 1024 bytes, without the adapter's echo and other requests' late replies
   * @return what that frame was and how it differs from the reply asked for, as a clause without a
   *     full stop; empty if no bytes with a valid check came
   */
  default Optional<String> diagnose(Bytes heard) {
    return Optional.empty();
  }

  /**
   * {@return a harmless request to the same device, whose reply cannot pass for this one's; empty
   * if the protocol has none} A device answers in order, so once it has answered this roll call, it
   * owes no reply to an earlier request. The bus sends it unasked when such a reply holds others
   * up.
   */
  default Optional<Exchange<?>> rollCall() {
    return Optional.empty();
  }
}
