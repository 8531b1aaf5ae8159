package dev.multidrop.core;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The device understood the request and refused it: a Modbus exception reply, or DCON's "?". */
public final class RefusedException extends BusException {
  private static final long serialVersionUID = 1L;

  /** The protocol's code, or null. */
  private final @Nullable Integer code;

  /** Whether a gateway refused in the device's place. */
  private final boolean byGateway;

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
    this(message, device, outcomeUnknown, code, false);
  }

  /**
   * Creates the error, for a refusal that may be a gateway's.
   *
   * @param message the whole message
   * @param device the device addressed
   * @param outcomeUnknown whether the request may have taken effect
   * @param code the Modbus exception code; empty for DCON
   * @param byGateway whether a gateway reports that it did not reach the device
   */
  public RefusedException(
      String message,
      DeviceId device,
      boolean outcomeUnknown,
      OptionalInt code,
      boolean byGateway) {
    super(message, device, outcomeUnknown);
    this.byGateway = byGateway;
    this.code = code.isPresent() ? code.getAsInt() : null;
  }

  /** {@return the Modbus exception code, such as 2 for an illegal address; empty for DCON} */
  public OptionalInt code() {
    return code == null ? OptionalInt.empty() : OptionalInt.of(code);
  }

  @Override
  public boolean isSilence() {
    return byGateway;
  }
}
