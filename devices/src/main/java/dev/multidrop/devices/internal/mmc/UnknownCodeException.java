package dev.multidrop.devices.internal.mmc;

import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceId;

/** A sound reply held a code that the manual does not list. */
final class UnknownCodeException extends BusException {
  private static final long serialVersionUID = 1L;

  UnknownCodeException(String message, DeviceId device) {
    super(message, device, false);
  }
}
