package dev.multidrop.modbus.request;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.spi.Repeat;
import dev.multidrop.modbus.Registers;

/**
 * Function 23: writes and then reads holding registers.
 *
 * @param readAddress of the first to read, 0 to 65535
 * @param readCount 1 to 125
 * @param writeAddress of the first to write, 0 to 65535
 * @param values 1 to 121 registers
 */
public record ReadWriteMultipleRegisters(
    int readAddress, int readCount, int writeAddress, Registers values)
    implements ModbusRequest<Registers> {
  /**
   * Creates the request, and refuses an argument that is out of its range.
   *
   * @param readAddress of the first to read, 0 to 65535
   * @param readCount 1 to 125
   * @param writeAddress of the first to write, 0 to 65535
   * @param values 1 to 121 registers
   */
  public ReadWriteMultipleRegisters {
    Pdus.checkRange(readAddress, readCount, 125);
    Pdus.checkRange(writeAddress, values.size(), 121);
  }

  @Override
  public Bytes pdu() {
    return Pdus.counted(
        Pdus.words(23, readAddress, readCount, writeAddress, values.size()), values.toBytes());
  }

  @Override
  public int replyPduLength() {
    return 2 + 2 * readCount;
  }

  @Override
  public Repeat repeat() {
    return Repeat.ON_REQUEST;
  }

  @Override
  public Registers decodeReply(Bytes pdu) {
    return Pdus.decodeRegisters(23, readCount, pdu);
  }

  @Override
  public Bytes encodeReply(Registers result) {
    return Pdus.registersReply(23, readCount, result);
  }

  @Override
  public String toString() {
    return "write "
        + Pdus.some(values.size(), "register", writeAddress)
        + " and read "
        + Pdus.some(readCount, "register", readAddress);
  }
}
