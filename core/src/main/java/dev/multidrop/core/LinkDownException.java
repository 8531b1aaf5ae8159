package dev.multidrop.core;

import org.jspecify.annotations.Nullable;

/**
 * The port or socket cannot be opened, or was lost. An open bus reopens it on a later call, so it
 * need not be replaced.
 */
public final class LinkDownException extends BusException {
  private static final long serialVersionUID = 1L;

  /**
   * Creates the error.
   *
   * @param message the whole message
   * @param device the device addressed, or null when opening the bus failed
   * @param outcomeUnknown whether a request that changes something may have taken effect
   */
  public LinkDownException(String message, @Nullable DeviceId device, boolean outcomeUnknown) {
    super(message, device, outcomeUnknown);
  }
}
