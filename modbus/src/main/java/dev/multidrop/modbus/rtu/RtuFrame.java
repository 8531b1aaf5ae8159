package dev.multidrop.modbus.rtu;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.internal.Check;
import dev.multidrop.modbus.internal.Adu;
import dev.multidrop.modbus.internal.RtuFraming;
import java.util.Optional;

/**
 * A request or reply with its unit address.
 *
 * @param unit 0 (broadcast) to 255
 * @param pdu the function code and data, 1 to 253 bytes
 */
public record RtuFrame(int unit, Bytes pdu) {
  /**
   * Creates the frame, and refuses a part that is out of its range.
   *
   * @param unit the address
   * @param pdu the function code and data
   */
  public RtuFrame {
    Check.range("Modbus unit", unit, 0, 255);
    Check.range("PDU length", pdu.length(), 1, 253);
  }

  /**
   * Decodes exactly one frame.
   *
   * @param frame unit, PDU and CRC
   * @return the frame; empty if its length is impossible or its CRC is wrong
   */
  public static Optional<RtuFrame> decode(Bytes frame) {
    return RtuFraming.INSTANCE.decode(frame).map(adu -> new RtuFrame(adu.unit(), adu.pdu()));
  }

  /** {@return the function code; an exception reply has 0x80 added} */
  public int function() {
    return pdu.get(0);
  }

  /** {@return the bytes on the wire: unit, PDU, and the CRC with its low byte first} */
  public Bytes encode() {
    return RtuFraming.INSTANCE.encode(new Adu(0, unit, pdu));
  }
}
