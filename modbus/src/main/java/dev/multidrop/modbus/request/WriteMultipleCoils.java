package dev.multidrop.modbus.request;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.spi.Ack;
import dev.multidrop.core.spi.Repeat;
import dev.multidrop.modbus.Bits;

/**
 * Function 15: switches several coils.
 *
 * @param address of the first, 0 to 65535
 * @param values 1 to 1968 states
 */
public record WriteMultipleCoils(int address, Bits values) implements ModbusRequest<Ack> {
  /**
   * Creates the request, and refuses an argument that is out of its range.
   *
   * @param address of the first, 0 to 65535
   * @param values 1 to 1968 states
   */
  public WriteMultipleCoils {
    Pdus.checkRange(address, values.size(), 1968);
  }

  @Override
  public Bytes pdu() {
    return Pdus.counted(encodeReply(Ack.DONE), values.toBytes());
  }

  @Override
  public int replyPduLength() {
    return 5;
  }

  @Override
  public Repeat repeat() {
    return Repeat.ON_REQUEST;
  }

  @Override
  public Ack decodeReply(Bytes pdu) {
    return Pdus.confirm(encodeReply(Ack.DONE), pdu);
  }

  @Override
  public Bytes encodeReply(Ack result) {
    return Pdus.words(15, address, values.size());
  }

  @Override
  public String toString() {
    return "write " + Pdus.some(values.size(), "coil", address);
  }
}
