package dev.multidrop.devices.registers;

import dev.multidrop.devices.Reading;
import dev.multidrop.devices.Unit;

/**
 * A number with a unit and limits, such as a set-point, that {@link MappedDevice} can write. {@link
 * StoredNumber#writable} makes one.
 */
public final class WritableNumber extends Point<Reading> {
  final Unit unit;

  WritableNumber(Place place, Codec<Reading> codec, Unit unit, String name) {
    super(place, codec, name);
    place.requireWritable();
    this.unit = unit;
  }

  @Override
  public WritableNumber named(String name) {
    return new WritableNumber(place, codec, unit, name);
  }
}
