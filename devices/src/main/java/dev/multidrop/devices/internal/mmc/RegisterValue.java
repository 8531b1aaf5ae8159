package dev.multidrop.devices.internal.mmc;

import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceId;
import java.util.List;

/**
 * A number that was read, with enough of its origin to name it in an error.
 *
 * @param owner "channel" or "alarm"
 * @param number that channel's or alarm's
 */
public record RegisterValue(
    DeviceId device, String owner, int number, String register, int counts) {
  /** The meaning of a code that counts from 0. */
  <T> T oneOf(List<T> meanings) throws BusException {
    return meanings.get(within(0, meanings.size() - 1));
  }

  int within(int min, int max) throws BusException {
    if (counts < min || counts > max) {
      throw unknown(min + ".." + max);
    }
    return counts;
  }

  BusException unknown(String known) {
    return new UnknownCodeException(
        device
            + ": "
            + register
            + " of "
            + owner
            + " "
            + number
            + " holds the unknown code "
            + counts
            + " (known: "
            + known
            + "); is this an MMC, and is that "
            + owner
            + " fitted and set up?",
        device);
  }
}
