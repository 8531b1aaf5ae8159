package dev.multidrop.devices.internal.mmc;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.BusException;
import dev.multidrop.core.internal.Check;
import dev.multidrop.devices.mmc.OutputCycle;
import dev.multidrop.devices.mmc.RunMode;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** Turns a value into counts and back, the same way on every channel. */
public final class UnscaledCodec<T> {
  /** In the order of their codes. */
  static final List<RunMode> RUN_MODES =
      Stream.of(RunMode.values()).filter(mode -> mode != RunMode.UNKNOWN).toList();

  public static final UnscaledCodec<RunMode> RUN_MODE = codes(RUN_MODES.toArray(new RunMode[0]));
  public static final UnscaledCodec<Integer> RAW = counts(Short.MIN_VALUE, Short.MAX_VALUE);
  public static final UnscaledCodec<Integer> TRIM = counts(0, 8000);
  public static final UnscaledCodec<Integer> DECIMALS =
      new UnscaledCodec<>(
          (what, value) -> Check.range(what, value.intValue(), 0, 3), word -> word.within(0, 3));
  public static final UnscaledCodec<Double> PERCENT =
      new UnscaledCodec<>(
          (what, value) -> Counts.rounded(Check.range(what + " in %", value, 0.0, 100.0), 1),
          word -> Counts.value(word.counts(), 1));
  public static final UnscaledCodec<OutputCycle> CYCLE =
      new UnscaledCodec<>((what, cycle) -> cycleCode(cycle), UnscaledCodec::cycle);

  private interface Encoder<T> {
    int encode(String what, T value);
  }

  private interface Decoder<T> {
    T decode(RegisterValue word) throws BusException;
  }

  private final Encoder<T> encoder;
  private final Decoder<T> decoder;

  private UnscaledCodec(Encoder<T> encoder, Decoder<T> decoder) {
    this.encoder = encoder;
    this.decoder = decoder;
  }

  public static UnscaledCodec<Integer> counts(int min, int max) {
    return new UnscaledCodec<>(
        (what, value) -> Check.range(what, value.intValue(), min, max), RegisterValue::counts);
  }

  public static UnscaledCodec<Duration> time(Duration step, int maxSteps) {
    return new UnscaledCodec<>(
        (what, time) -> Counts.steps(what, time, step, maxSteps),
        word -> step.multipliedBy(word.within(0, Short.MAX_VALUE)));
  }

  /** Codes that count from 0. */
  public static <T> UnscaledCodec<T> codes(T[] inOrder) {
    List<T> meanings = List.of(inOrder);
    return new UnscaledCodec<>(
        (what, value) -> {
          if (!meanings.contains(value)) {
            throw new IllegalArgumentException(
                what + " must be one of " + meanings + ", but is " + value);
          }
          return meanings.indexOf(value);
        },
        word -> word.oneOf(meanings));
  }

  public int encode(String what, T value) {
    return encoder.encode(what, requireNonNull(value, what));
  }

  T decode(RegisterValue word) throws BusException {
    return decoder.decode(word);
  }

  private static int cycleCode(OutputCycle cycle) {
    if (cycle.equals(OutputCycle.RETRANSMIT_PROCESS_VALUE)) {
      return -4;
    }
    if (cycle.equals(OutputCycle.RETRANSMIT_SET_POINT)) {
      return -5;
    }
    return (int) cycle.time().orElse(Duration.ZERO).toSeconds();
  }

  private static OutputCycle cycle(RegisterValue word) throws BusException {
    return switch (word.counts()) {
      case -5 -> OutputCycle.RETRANSMIT_SET_POINT;
      case -4 -> OutputCycle.RETRANSMIT_PROCESS_VALUE;
      case 0 -> OutputCycle.LINEAR;
      default -> {
        if (word.counts() < 0 || word.counts() > 60) {
          throw word.unknown("-5, -4, 0..60");
        }
        yield OutputCycle.of(Duration.ofSeconds(word.counts()));
      }
    };
  }
}
