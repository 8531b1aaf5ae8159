package dev.multidrop.devices.registers;

import dev.multidrop.core.BusException;
import dev.multidrop.devices.Device;

/**
 * A Modbus device that a {@link RegisterMap} describes. Safe from any thread. A point that is not
 * in the map throws {@link IllegalArgumentException}, so that one device's point cannot be written
 * to another.
 *
 * <p>Mock this interface in tests, but do not implement it: it may gain methods.
 */
public interface MappedDevice extends Device {
  /**
   * Reads all points but those on demand, with the requests that take the least time on the line.
   * The registers of one value are always in one request.
   *
   * <p>A request that is refused with exception 02 or 03 is split until its parts are answered, and
   * this object remembers where. A point that is refused even alone fails alone, and is asked for
   * again next time. So do the points of a request that fails in another way.
   *
   * @return each point's value or failure
   * @throws BusException if the first request meets silence, no point could be read, the link is
   *     down, or the call is cancelled
   */
  PointValues readAll() throws BusException;

  /**
   * Reads one point, with one request.
   *
   * @param point one of the map's
   * @param <T> the type of its value
   * @return its value
   * @throws BusException if the exchange fails, or the registers hold no value of the point's type
   */
  <T> T read(Point<T> point) throws BusException;

  /**
   * Writes a number, rounded to the nearest step within its limits. Halves round away from zero.
   *
   * @param point one of the map's
   * @param value in the point's unit
   * @throws IllegalArgumentException if the value is outside the point's limits, does not fit its
   *     type, or would be stored as one of its markers; nothing is then sent
   * @throws BusException if the exchange fails
   */
  void write(WritableNumber point, double value) throws BusException;

  /**
   * Writes a coil, bit, code, set of flags, text or exact number. For a bit or flags, the registers
   * are read first, and written back with only those bits changed.
   *
   * @param point one of the map's
   * @param value the new value
   * @param <T> the type of the value
   * @throws IllegalArgumentException if the point cannot hold the value; nothing is then sent
   * @throws BusException if an exchange fails
   */
  <T> void write(WritablePoint<T> point, T value) throws BusException;
}
