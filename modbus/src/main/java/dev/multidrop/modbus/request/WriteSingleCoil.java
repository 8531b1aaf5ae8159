package dev.multidrop.modbus.request;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.spi.Ack;
import dev.multidrop.core.spi.Repeat;

/**
 * Function 05: switches one coil.
 *
 * @param address 0 to 65535
 * @param on the new state
 */
public record WriteSingleCoil(int address, boolean on) implements ModbusRequest<Ack> {
  /**
   * Creates the request, and refuses an argument that is out of its range.
   *
   * @param address 0 to 65535
   * @param on the new state
   */
  public WriteSingleCoil {
    Pdus.checkWord("address", address);
  }

  @Override
  public Bytes pdu() {
    return Pdus.words(5, address, on ? 0xFF00 : 0);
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
    return "switch the coil " + Pdus.at(address) + (on ? " on" : " off");
  }
}
