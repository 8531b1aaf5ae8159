package dev.multidrop.devices;

import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceId;

/**
 * A facade did not send a write, because in the device's present state it would do harm. Nothing
 * was written. The message says what to do first, such as putting a channel in standby.
 */
public final class WrongStateException extends BusException {
  private static final long serialVersionUID = 1L;

  /**
   * Creates the error.
   *
   * @param message the whole message
   * @param device the device that was left as it is
   */
  public WrongStateException(String message, DeviceId device) {
    super(message, device, false);
  }
}
