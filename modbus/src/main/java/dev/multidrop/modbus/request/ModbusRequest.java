package dev.multidrop.modbus.request;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.spi.Repeat;
import java.util.Optional;

/**
 * A Modbus request as an immutable value, with the codec for it and its reply. A protocol data unit
 * (PDU) is the function code and the data after it. A request that would be illegal cannot be
 * built.
 *
 * @param <R> what the reply decodes to
 */
public sealed interface ModbusRequest<R>
    permits ReadCoils,
        ReadDiscreteInputs,
        ReadHoldingRegisters,
        ReadInputRegisters,
        WriteSingleCoil,
        WriteSingleRegister,
        WriteMultipleCoils,
        WriteMultipleRegisters,
        MaskWriteRegister,
        ReadWriteMultipleRegisters,
        RawRequest {

  /**
   * Decodes a request, as a server does.
   *
   * @param pdu the function code and data
   * @return the request; empty if the function is not one of the ten that have a record
   * @throws IllegalArgumentException if a length, count or value is illegal
   */
  static Optional<ModbusRequest<?>> decode(Bytes pdu) {
    return Pdus.decodeRequest(pdu);
  }

  /** {@return the request's PDU} */
  Bytes pdu();

  /** {@return the length of the normal reply's PDU} */
  int replyPduLength();

  /** {@return whether the request may be sent again} */
  Repeat repeat();

  /**
   * Decodes a normal reply and checks it against this request.
   *
   * @param pdu the reply's PDU
   * @return what it says
   * @throws IllegalArgumentException if it is not a reply to this request
   */
  R decodeReply(Bytes pdu);

  /**
   * Encodes the normal reply, as a server does.
   *
   * @param result what the reply is to say
   * @return the reply's PDU
   * @throws IllegalArgumentException if the result is not of the size asked for
   */
  Bytes encodeReply(R result);
}
