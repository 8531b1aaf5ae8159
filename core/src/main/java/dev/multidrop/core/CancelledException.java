package dev.multidrop.core;

import org.jspecify.annotations.Nullable;

/**
 * The bus was closed, or the calling thread was interrupted. An interrupted thread keeps its
 * interrupt flag.
 */
public final class CancelledException extends BusException {
  private static final long serialVersionUID = 1L;

  /**
   * Creates the error.
   *
   * @param message the whole message
   * @param device the device addressed, or null when opening the bus was interrupted
   * @param outcomeUnknown whether a request that changes something may have taken effect
   */
  public CancelledException(String message, @Nullable DeviceId device, boolean outcomeUnknown) {
    super(message, device, outcomeUnknown);
  }
}
