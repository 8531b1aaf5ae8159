package dev.multidrop.modbus;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.multidrop.core.Bytes;
import java.util.Collections;
import java.util.Optional;
import java.util.SortedMap;

/** What a device says of itself through function 43/14, as numbered objects. Immutable. */
public final class DeviceIdentification {
  /** How much is asked for. A device that has less gives what it has. */
  public enum Category {
    /** Objects 0 to 2: the vendor's name, the product code and the revision. */
    BASIC(1),
    /** Also objects 3 to 127, such as the vendor's URL (3), product name (4) and model name (5). */
    REGULAR(2),
    /** Also the vendor's own objects, 128 to 255. */
    EXTENDED(3);

    final int code;

    Category(int code) {
      this.code = code;
    }
  }

  private final SortedMap<Integer, Bytes> objects;

  DeviceIdentification(SortedMap<Integer, Bytes> objects) {
    this.objects = Collections.unmodifiableSortedMap(objects);
  }

  /** {@return object 0; an empty string if the device left it out} */
  public String vendorName() {
    return text(0).orElse("");
  }

  /** {@return object 1; an empty string if the device left it out} */
  public String productCode() {
    return text(1).orElse("");
  }

  /** {@return object 2, such as {@code V2.11}; an empty string if the device left it out} */
  public String revision() {
    return text(2).orElse("");
  }

  /**
   * {@return an object as UTF-8 text, which includes ASCII; empty if the device did not give it}
   *
   * @param id 0 to 255
   */
  public Optional<String> text(int id) {
    return Optional.ofNullable(objects.get(id)).map(bytes -> new String(bytes.toArray(), UTF_8));
  }

  /** {@return every object's bytes, by id} */
  public SortedMap<Integer, Bytes> objects() {
    return objects;
  }

  @Override
  public String toString() {
    return String.join(" ", vendorName(), productCode(), revision()).strip();
  }
}
