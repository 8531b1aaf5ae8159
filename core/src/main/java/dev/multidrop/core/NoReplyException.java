package dev.multidrop.core;

/** The device did not answer within the reply timeout. */
public final class NoReplyException extends BusException {
  private static final long serialVersionUID = 1L;

  /**
   * Creates the error.
   *
   * @param message the whole message
   * @param device the device addressed
   * @param outcomeUnknown whether a request that changes something may have taken effect
   */
  public NoReplyException(String message, DeviceId device, boolean outcomeUnknown) {
    super(message, device, outcomeUnknown);
  }

  @Override
  public boolean isSilence() {
    return true;
  }
}
