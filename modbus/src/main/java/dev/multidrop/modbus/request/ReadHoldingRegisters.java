package dev.multidrop.modbus.request;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.spi.Repeat;
import dev.multidrop.modbus.Registers;

/**
 * Function 03: reads holding registers.
 *
 * @param address of the first, 0 to 65535
 * @param count 1 to 125
 */
public record ReadHoldingRegisters(int address, int count) implements ModbusRequest<Registers> {
  /**
   * Creates the request, and refuses an argument that is out of its range.
   *
   * @param address of the first, 0 to 65535
   * @param count 1 to 125
   */
  public ReadHoldingRegisters {
    Pdus.checkRange(address, count, 125);
  }

  @Override
  public Bytes pdu() {
    return Pdus.words(3, address, count);
  }

  @Override
  public int replyPduLength() {
    return 2 + 2 * count;
  }

  @Override
  public Repeat repeat() {
    return Repeat.SAFE;
  }

  @Override
  public Registers decodeReply(Bytes pdu) {
    return Pdus.decodeRegisters(3, count, pdu);
  }

  @Override
  public Bytes encodeReply(Registers result) {
    return Pdus.registersReply(3, count, result);
  }

  @Override
  public String toString() {
    return "read " + Pdus.some(count, "holding register", address);
  }
}
