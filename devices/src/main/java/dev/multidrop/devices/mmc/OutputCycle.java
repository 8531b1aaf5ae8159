package dev.multidrop.devices.mmc;

import dev.multidrop.core.internal.Check;
import dev.multidrop.devices.internal.mmc.UnscaledCodec;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How a control output is driven: switched with a cycle time, linear, or as a retransmitter. */
public final class OutputCycle {
  /** A linear output, such as 4 to 20 mA. Code 0. */
  public static final OutputCycle LINEAR = new OutputCycle(0);

  /** The output does not control, but retransmits the process value. Code -4. */
  public static final OutputCycle RETRANSMIT_PROCESS_VALUE = new OutputCycle(-4);

  /** The output does not control, but retransmits the set-point. Code -5. */
  public static final OutputCycle RETRANSMIT_SET_POINT = new OutputCycle(-5);

  private final int code;

  private OutputCycle(int code) {
    this.code = code;
  }

  /**
   * {@return a switched output}
   *
   * @param time 1 to 60 whole seconds; the manual gives 1 s for an SSR and 15 s for a relay
   */
  public static OutputCycle of(Duration time) {
    Duration second = Duration.ofSeconds(1);
    Check.range("cycle time", time, second, Duration.ofSeconds(60));
    return new OutputCycle(UnscaledCodec.time(second, 60).encode("cycle time", time));
  }

  /** {@return the cycle time; empty unless the output is switched} */
  public Optional<Duration> time() {
    return code > 0 ? Optional.of(Duration.ofSeconds(code)) : Optional.empty();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof OutputCycle that && code == that.code;
  }

  @Override
  public int hashCode() {
    return code;
  }

  @Override
  public String toString() {
    return switch (code) {
      case 0 -> "LINEAR";
      case -4 -> "RETRANSMIT_PROCESS_VALUE";
      case -5 -> "RETRANSMIT_SET_POINT";
      default -> code + " s";
    };
  }
}
