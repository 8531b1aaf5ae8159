package dev.multidrop.core;

/**
 * An output module answered but did not switch, as a rule because its host watchdog has tripped.
 * The message says how to recover.
 */
public final class OutputIgnoredException extends BusException {
  private static final long serialVersionUID = 1L;

  /**
   * Creates the error.
   *
   * @param message the whole message
   * @param device the module that ignored the output
   */
  public OutputIgnoredException(String message, DeviceId device) {
    super(message, device, false);
  }
}
