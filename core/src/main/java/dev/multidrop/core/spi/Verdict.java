package dev.multidrop.core.spi;

import java.util.OptionalInt;

/**
 * What received bytes begin with.
 *
 * @param <T> what a reply decodes to
 */
public sealed interface Verdict<T> {
  /**
   * The beginning of a frame.
   *
   * @param <T> what a reply decodes to
   */
  record NeedMore<T>() implements Verdict<T> {}

  /**
   * A byte that starts nothing that was looked for.
   *
   * @param <T> what a reply decodes to
   */
  record Noise<T>() implements Verdict<T> {}

  /**
   * Someone else's sound frame.
   *
   * @param length its bytes
   * @param <T> what a reply decodes to
   */
  record Foreign<T>(int length) implements Verdict<T> {}

  /**
   * A frame of the shape looked for, which fails its check.
   *
   * @param length its bytes
   * @param reason what is wrong
   * @param <T> what a reply decodes to
   */
  record Damaged<T>(int length, String reason) implements Verdict<T> {}

  /**
   * A whole frame that may be from the device, but does not fit the request.
   *
   * @param length its bytes
   * @param reason what does not fit
   * @param <T> what a reply decodes to
   */
  record Misfit<T>(int length, String reason) implements Verdict<T> {}

  /**
   * The device's answer, whether yes or no.
   *
   * @param <T> what a reply decodes to
   */
  sealed interface Answer<T> extends Verdict<T> {
    /** {@return the frame's bytes} */
    int length();
  }

  /**
   * The reply.
   *
   * @param length its bytes
   * @param value what it decodes to
   * @param <T> the value's type
   */
  record Reply<T>(int length, T value) implements Answer<T> {}

  /**
   * A refusal.
   *
   * @param length its bytes
   * @param code the protocol's code, if it has one
   * @param reason the refusal in words
   * @param <T> what a reply decodes to
   */
  record Refused<T>(int length, OptionalInt code, String reason) implements Answer<T> {}

  /**
   * The device says that it did not switch an output.
   *
   * @param length its bytes
   * @param reason why, and how to recover
   * @param <T> what a reply decodes to
   */
  record Ignored<T>(int length, String reason) implements Answer<T> {}
}
