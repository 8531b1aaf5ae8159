package dev.multidrop.modbus;

/**
 * How a value that spans registers is laid out. The letters are the bytes of a 32-bit value from
 * the most significant, in the order in which they are sent. Longer values follow the same rule.
 */
public enum WordOrder {
  /** High register first, high byte first: big-endian, as Modbus itself is. */
  ABCD(false, false),
  /** Low register first, high byte first. */
  CDAB(true, false),
  /** High register first, low byte first. */
  BADC(false, true),
  /** Low register first, low byte first: little-endian. */
  DCBA(true, true);

  private final boolean lowWordFirst;
  private final boolean lowByteFirst;

  WordOrder(boolean lowWordFirst, boolean lowByteFirst) {
    this.lowWordFirst = lowWordFirst;
    this.lowByteFirst = lowByteFirst;
  }

  /** Turns wire order into big-endian, or back. */
  byte[] rearrange(byte[] bytes) {
    byte[] result = new byte[bytes.length];
    for (int i = 0; i < bytes.length; i += 2) {
      int from = lowWordFirst ? bytes.length - 2 - i : i;
      result[i] = bytes[lowByteFirst ? from + 1 : from];
      result[i + 1] = bytes[lowByteFirst ? from : from + 1];
    }
    return result;
  }
}
