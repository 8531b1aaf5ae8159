package dev.multidrop.modbus.request;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.spi.Ack;
import dev.multidrop.core.spi.Repeat;

/**
 * Function 22: changes bits of one holding register.
 *
 * @param address 0 to 65535
 * @param andMask the bits to keep, 0 to 65535
 * @param orMask the values of the other bits, 0 to 65535
 */
public record MaskWriteRegister(int address, int andMask, int orMask)
    implements ModbusRequest<Ack> {
  /**
   * Creates the request, and refuses an argument that is out of its range.
   *
   * @param address 0 to 65535
   * @param andMask the bits to keep, 0 to 65535
   * @param orMask the values of the other bits, 0 to 65535
   */
  public MaskWriteRegister {
    Pdus.checkWord("address", address);
    Pdus.checkWord("AND mask", andMask);
    Pdus.checkWord("OR mask", orMask);
  }

  @Override
  public Bytes pdu() {
    return Pdus.words(22, address, andMask, orMask);
  }

  @Override
  public int replyPduLength() {
    return 7;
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
    return "mask-write the register " + Pdus.at(address);
  }
}
