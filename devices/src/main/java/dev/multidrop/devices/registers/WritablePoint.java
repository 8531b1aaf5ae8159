package dev.multidrop.devices.registers;

/**
 * A coil, bit, code, set of flags, text or exact number that {@link MappedDevice} can write. {@link
 * Point#writable()} makes one.
 *
 * @param <T> the type of its value
 */
public final class WritablePoint<T> extends Point<T> {
  WritablePoint(Place place, Codec<T> codec, String name) {
    super(place, codec, name);
    place.requireWritable();
  }

  @Override
  public WritablePoint<T> named(String name) {
    return new WritablePoint<>(place, codec, name);
  }
}
