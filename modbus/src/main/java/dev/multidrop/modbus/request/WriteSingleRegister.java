package dev.multidrop.modbus.request;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.spi.Ack;
import dev.multidrop.core.spi.Repeat;
import dev.multidrop.modbus.Registers;

/**
 * Function 06: writes one holding register.
 *
 * @param address 0 to 65535
 * @param value -32768 to 65535; a negative one is kept as its two's complement
 */
public record WriteSingleRegister(int address, int value) implements ModbusRequest<Ack> {
  /**
   * Creates the request, and refuses an argument that is out of its range.
   *
   * @param address 0 to 65535
   * @param value -32768 to 65535; a negative one is kept as its two's complement
   */
  public WriteSingleRegister {
    Pdus.checkWord("address", address);
    value = Registers.of(value).unsigned(0);
  }

  @Override
  public Bytes pdu() {
    return Pdus.words(6, address, value);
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
    return pdu();
  }

  @Override
  public String toString() {
    return "write " + value + " to the register " + Pdus.at(address);
  }
}
