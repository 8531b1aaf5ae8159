package dev.multidrop.modbus.internal;

import dev.multidrop.core.Bytes;

/**
 * What a frame says, whatever its framing: the specification's application data unit.
 *
 * @param number the transaction id on Modbus TCP, and otherwise 0
 * @param unit 0 to 255
 * @param pdu the function code and data, at least one byte
 */
public record Adu(int number, int unit, Bytes pdu) {
  /** The most bytes that a PDU can have. */
  public static final int LONGEST_PDU = 253;

  /** Returns the function that it asks for or answers, also if it is an exception reply. */
  public int function() {
    return pdu.get(0) & 0x7F;
  }

  /** Returns the same envelope around another PDU. */
  public Adu with(Bytes other) {
    return new Adu(number, unit, other);
  }
}
