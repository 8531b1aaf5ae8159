package dev.multidrop.modbus.rtu;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.internal.Check;
import java.util.Optional;

/**
 * A request or reply with its unit address.
 *
 * @param unit 0 (broadcast) to 255
 * @param pdu the function code and data, 1 to 253 bytes
 */
public record RtuFrame(int unit, Bytes pdu) {
  /**
   * Checks the parts.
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
    int length = frame.length();
    return length >= 4 && length <= 256 && Crc16.fits(frame, length)
        ? Optional.of(new RtuFrame(frame.get(0), frame.slice(1, length - 2)))
        : Optional.empty();
  }

  /** {@return the function code; an exception reply has 0x80 added} */
  public int function() {
    return pdu.get(0);
  }

  /** {@return the bytes on the wire: unit, PDU, and the CRC with its low byte first} */
  public Bytes encode() {
    byte[] frame = new byte[pdu.length() + 3];
    frame[0] = (byte) unit;
    for (int i = 0; i < pdu.length(); i++) {
      frame[i + 1] = (byte) pdu.get(i);
    }
    int crc = Crc16.of(Bytes.copyOf(frame), frame.length - 2);
    frame[frame.length - 2] = (byte) crc;
    frame[frame.length - 1] = (byte) (crc >> 8);
    return Bytes.copyOf(frame);
  }
}
