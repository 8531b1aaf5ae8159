package dev.multidrop.modbus.request;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.internal.Check;
import dev.multidrop.core.spi.Repeat;

/**
 * Any function, with data that is not checked. It is never retried.
 *
 * @param function 1 to 127
 * @param data what follows the function code, up to 252 bytes
 * @param replyLength the bytes that follow the reply's function code, 0 to 252
 */
public record RawRequest(int function, Bytes data, int replyLength)
    implements ModbusRequest<Bytes> {
  /**
   * Creates the request, and refuses an argument that is out of its range.
   *
   * @param function 1 to 127
   * @param data what follows the function code, up to 252 bytes
   * @param replyLength the bytes that follow the reply's function code, 0 to 252
   */
  public RawRequest {
    Check.range("function", function, 1, 127);
    Check.range("data length", data.length(), 0, 252);
    Check.range("reply length", replyLength, 0, 252);
  }

  @Override
  public Bytes pdu() {
    return Bytes.of(function).concat(data);
  }

  @Override
  public int replyPduLength() {
    return 1 + replyLength;
  }

  @Override
  public Repeat repeat() {
    return Repeat.NEVER;
  }

  @Override
  public Bytes decodeReply(Bytes pdu) {
    Pdus.checkFunction(function, pdu);
    Check.range("the reply's length", pdu.length() - 1, replyLength, replyLength);
    return pdu.skip(1);
  }

  @Override
  public Bytes encodeReply(Bytes result) {
    Check.range("the reply's length", result.length(), replyLength, replyLength);
    return Bytes.of(function).concat(result);
  }

  @Override
  public String toString() {
    return "function " + function;
  }
}
