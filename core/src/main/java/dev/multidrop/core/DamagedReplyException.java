package dev.multidrop.core;

/**
 * Bytes arrived, but no sound reply that fits the request: it was garbled, cut short or of the
 * wrong shape, or the line never fell quiet.
 */
public final class DamagedReplyException extends BusException {
  private static final long serialVersionUID = 1L;

  /**
   * Creates the error.
   *
   * @param message the whole message
   * @param device the device addressed
   * @param outcomeUnknown whether a request that changes something may have taken effect
   */
  public DamagedReplyException(String message, DeviceId device, boolean outcomeUnknown) {
    super(message, device, outcomeUnknown);
  }
}
