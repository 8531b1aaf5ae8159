package dev.multidrop.core;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A call on the bus failed. The subtype tells the kind of failure. The message names the device,
 * the request, the bytes received and, where there is one, the likely cause.
 */
public class BusException extends IOException {
  private static final long serialVersionUID = 1L;

  private final transient @Nullable DeviceId device;

  /** Whether the request may have taken effect. */
  private final boolean outcomeUnknown;

  /**
   * Creates an error.
   *
   * @param message the whole message
   * @param device the device addressed, or null if there was none
   * @param outcomeUnknown whether a request that changes something may have taken effect
   */
  public BusException(String message, @Nullable DeviceId device, boolean outcomeUnknown) {
    super(message);
    this.device = device;
    this.outcomeUnknown = outcomeUnknown;
  }

  /** {@return the device addressed; empty when opening the bus failed} */
  public Optional<DeviceId> device() {
    return Optional.ofNullable(device);
  }

  /**
   * {@return whether a request that changes something was sent and never confirmed} The device may
   * or may not have acted: read its state before relying on either.
   */
  public boolean outcomeUnknown() {
    return outcomeUnknown;
  }

  /**
   * {@return whether the device itself was not heard} That is so for a {@link NoReplyException},
   * and for a {@link RefusedException} by which a gateway reports that it did not reach the device.
   */
  public boolean isSilence() {
    return false;
  }
}
