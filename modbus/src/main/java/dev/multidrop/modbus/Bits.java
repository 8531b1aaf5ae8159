package dev.multidrop.modbus;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.internal.Check;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable run of coils or discrete inputs. An index counts from the first one of this run, not
 * from address 0.
 */
public final class Bits {
  private final Bytes packed;
  private final int size;

  private Bits(Bytes packed, int size) {
    this.packed = packed;
    this.size = size;
  }

  /**
   * {@return bits with the given states}
   *
   * @param values true for on
   */
  public static Bits of(boolean... values) {
    byte[] packed = new byte[(values.length + 7) / 8];
    for (int i = 0; i < values.length; i++) {
      if (values[i]) {
        packed[i / 8] |= (byte) (1 << (i % 8));
      }
    }
    return new Bits(Bytes.copyOf(packed), values.length);
  }

  /**
   * {@return the bits that bytes from the wire stand for} Padding in the last byte is ignored.
   *
   * @param packed eight bits per byte, the first in the lowest place
   * @param size how many bits; it must need exactly these bytes
   */
  public static Bits ofBytes(Bytes packed, int size) {
    Check.range("bit count", size, Math.max(0, 8 * packed.length() - 7), 8 * packed.length());
    byte[] bytes = packed.toArray();
    if (size % 8 != 0) {
      bytes[size / 8] &= (byte) ((1 << (size % 8)) - 1);
    }
    return new Bits(Bytes.copyOf(bytes), size);
  }

  /** {@return the number of bits} */
  public int size() {
    return size;
  }

  /**
   * {@return whether one bit is on}
   *
   * @param index from 0
   */
  public boolean get(int index) {
    Check.range("the index within the bits read", index, 0, size - 1);
    return (packed.get(index / 8) >> (index % 8) & 1) != 0;
  }

  /** {@return the bytes as on the wire: eight bits each, the first in the lowest place} */
  public Bytes toBytes() {
    return packed;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Bits that && size == that.size && packed.equals(that.packed);
  }

  @Override
  public int hashCode() {
    return 31 * size + packed.hashCode();
  }

  /** {@return the bits from the first, such as {@code [1, 0, 0]}} */
  @Override
  public String toString() {
    return IntStream.range(0, size).mapToObj(i -> get(i) ? 1 : 0).toList().toString();
  }
}
