package dev.multidrop.devices.registers;

import static java.util.Objects.requireNonNull;

import dev.multidrop.devices.Reading;

/**
 * One value of a Modbus device: where it is, how it is stored, and what it means. A point is
 * immutable and belongs to no device, so it can be a constant. It is equal only to itself.
 *
 * <p>Addresses are those on the wire, from 0: a manual's "30001" is input register 0, and "40010"
 * is holding register 9.
 *
 * @param <T> the type of its value
 */
public sealed class Point<T> permits WritablePoint, WritableNumber {
  final Place place;
  final Codec<T> codec;
  final String name;

  Point(Place place, Codec<T> codec, String name) {
    this.place = place;
    this.codec = codec;
    this.name = requireNonNull(name, "name");
  }

  /**
   * {@return the start of a point in the input registers, which function 04 reads}
   *
   * @param address of its first register, 0 to 65535
   */
  public static RegisterAddress input(int address) {
    return new RegisterAddress(Table.INPUT_REGISTERS, address);
  }

  /**
   * {@return the start of a point in the holding registers, which function 03 reads}
   *
   * @param address of its first register, 0 to 65535
   */
  public static RegisterAddress holding(int address) {
    return new RegisterAddress(Table.HOLDING_REGISTERS, address);
  }

  /**
   * {@return a coil, which function 01 reads}
   *
   * @param address 0 to 65535
   */
  public static Point<Boolean> coil(int address) {
    return new Point<>(new Place(Table.COILS, address, 1), Codec.BIT, "");
  }

  /**
   * {@return a discrete input, which function 02 reads}
   *
   * @param address 0 to 65535
   */
  public static Point<Boolean> discreteInput(int address) {
    return new Point<>(new Place(Table.DISCRETE_INPUTS, address, 1), Codec.BIT, "");
  }

  /**
   * {@return a new point like this one, with a name for error messages and printing}
   *
   * @param name such as {@code "motor speed"}
   */
  public Point<T> named(String name) {
    return new Point<>(place, codec, name);
  }

  /**
   * {@return a new point like this one, which can also be written}
   *
   * @throws IllegalArgumentException if it is neither a coil nor in the holding registers, or if
   *     its value is a {@link Reading}, which needs limits: see {@link StoredNumber#writable}
   */
  public final WritablePoint<T> writable() {
    if (codec.unreadable() instanceof Reading) {
      throw new IllegalArgumentException(
          this + " needs limits to be written: use writable(min, max, unit) in place of in(unit)");
    }
    return new WritablePoint<>(place, codec, name);
  }

  /** {@return the name and place, such as {@code motor speed (holding register 9)}} */
  @Override
  public final String toString() {
    return name.isEmpty() ? place.toString() : name + " (" + place + ")";
  }
}
