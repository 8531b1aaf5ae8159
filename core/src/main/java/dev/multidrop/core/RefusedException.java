package dev.multidrop.core;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The device understood the request and refused it: a Modbus exception reply, or DCON's "?". */
public final class RefusedException extends BusException {
  private static final long serialVersionUID = 1L;

  /** The protocol's code, or null. */
  private final @Nullable Integer code;

  /**
   * Creates the error.
   *
   * @param message the whole message
   * @param device the device that refused
   * @param outcomeUnknown whether an earlier try of the same call may have taken effect
   * @param code the Modbus exception code; empty for DCON
   */
  public RefusedException(
      String message, DeviceId device, boolean outcomeUnknown, OptionalInt code) {
    super(message, device, outcomeUnknown);
    this.code = code.isPresent() ? code.getAsInt() : null;
  }

  /** {@return the Modbus exception code, such as 2 for an illegal address; empty for DCON} */
  public OptionalInt code() {
    return code == null ? OptionalInt.empty() : OptionalInt.of(code);
  }
}
