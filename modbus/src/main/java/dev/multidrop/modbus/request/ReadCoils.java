package dev.multidrop.modbus.request;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.spi.Repeat;
import dev.multidrop.modbus.Bits;

/**
 * Function 01: reads coils.
 *
 * @param address of the first, 0 to 65535
 * @param count 1 to 2000
 */
public record ReadCoils(int address, int count) implements ModbusRequest<Bits> {
  /**
   * Creates the request, and refuses an argument that is out of its range.
   *
   * @param address of the first, 0 to 65535
   * @param count 1 to 2000
   */
  public ReadCoils {
    Pdus.checkRange(address, count, 2000);
  }

  @Override
  public Bytes pdu() {
    return Pdus.words(1, address, count);
  }

  @Override
  public int replyPduLength() {
    return 2 + Pdus.bytesForBits(count);
  }

  @Override
  public Repeat repeat() {
    return Repeat.SAFE;
  }

  @Override
  public Bits decodeReply(Bytes pdu) {
    return Pdus.decodeBits(1, count, pdu);
  }

  @Override
  public Bytes encodeReply(Bits result) {
    return Pdus.bitsReply(1, count, result);
  }

  @Override
  public String toString() {
    return "read " + Pdus.some(count, "coil", address);
  }
}
