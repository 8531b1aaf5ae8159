package dev.multidrop.devices;

import dev.multidrop.core.BusException;
import java.util.List;

/**
 * A module that measures on several channels, which count from 0. Mock this interface in tests, but
 * do not implement it: it may gain methods.
 */
public interface AnalogInputs extends Device {
  /** {@return how many channels the model has} Nothing is sent. */
  int channelCount();

  /**
   * Reads one channel: {@code #AAN}, or Modbus function 04.
   *
   * @param channel from 0 to {@code channelCount() - 1}
   * @return the value in the unit of the channel's range, or the reason why there is none
   * @throws BusException if an exchange fails, or the reply does not fit the module's settings
   */
  Reading read(int channel) throws BusException;

  /**
   * Reads all channels in one exchange: {@code #AA}, or Modbus function 04.
   *
   * @return an immutable list whose index is the channel, disabled channels included
   * @throws BusException if an exchange fails, or the reply does not fit the module's settings
   */
  List<Reading> readAll() throws BusException;
}
