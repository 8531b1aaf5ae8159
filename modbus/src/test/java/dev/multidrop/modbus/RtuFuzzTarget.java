package dev.multidrop.modbus;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.spi.Repeat;
import dev.multidrop.core.spi.Verdict;
import dev.multidrop.fixtures.Verdicts;
import dev.multidrop.modbus.request.MaskWriteRegister;
import dev.multidrop.modbus.request.ModbusRequest;
import dev.multidrop.modbus.request.RawRequest;
import dev.multidrop.modbus.request.ReadCoils;
import dev.multidrop.modbus.request.ReadDiscreteInputs;
import dev.multidrop.modbus.request.ReadHoldingRegisters;
import dev.multidrop.modbus.request.ReadInputRegisters;
import dev.multidrop.modbus.request.ReadWriteMultipleRegisters;
import dev.multidrop.modbus.request.WriteMultipleCoils;
import dev.multidrop.modbus.request.WriteMultipleRegisters;
import dev.multidrop.modbus.request.WriteSingleCoil;
import dev.multidrop.modbus.request.WriteSingleRegister;
import dev.multidrop.modbus.rtu.RtuCodec;
import dev.multidrop.modbus.rtu.RtuFrame;

/** What must hold for any bytes. A Jazzer target, and the body of a quick property. */
public final class RtuFuzzTarget {
  private RtuFuzzTarget() {}

  /** The first three bytes choose the request, and the rest is what arrives. */
  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length < 4) {
      return;
    }
    Bytes all = Bytes.copyOf(input);
    int unit = 1 + all.get(0) % 247;
    ModbusRequest<?> request = request(all.get(1), 1 + all.get(2) % 121);
    Bytes bytes = all.skip(3);
    check(unit, request, bytes);
    // A fuzzer seldom finds a CRC, so also try its bytes as the inside of a sound frame.
    check(
        unit, request, new RtuFrame(unit, bytes.slice(0, Math.min(253, bytes.length()))).encode());
  }

  private static ModbusRequest<?> request(int kind, int count) {
    return switch (kind % 11) {
      case 0 -> new ReadCoils(0, count);
      case 1 -> new ReadDiscreteInputs(0, 16 * count);
      case 2 -> new ReadHoldingRegisters(0, count);
      case 3 -> new ReadInputRegisters(0, count);
      case 4 -> new WriteSingleCoil(count, true);
      case 5 -> new WriteSingleRegister(1, count);
      case 6 -> new WriteMultipleCoils(0, Bits.of(new boolean[count]));
      case 7 -> new WriteMultipleRegisters(0, Registers.of(new int[count]));
      case 8 -> new MaskWriteRegister(0, count, 1);
      case 9 -> new ReadWriteMultipleRegisters(0, count, 0, Registers.of(1));
      default -> new RawRequest(count, Bytes.EMPTY, kind / 11);
    };
  }

  private static <R> void check(int unit, ModbusRequest<R> request, Bytes bytes) {
    Verdict<R> verdict =
        Verdicts.checked(RtuCodec.exchange(unit, request, Repeat.SAFE)::judge, bytes);
    if (verdict instanceof Verdict.Answer<R> answer) {
      RtuFrame frame = RtuFrame.decode(bytes.slice(0, answer.length())).orElseThrow();
      Verdicts.require(
          frame.unit() == unit && (frame.function() & 0x7F) == request.pdu().get(0), bytes);
    }
    if (verdict instanceof Verdict.Reply<R> reply) {
      Verdicts.require(reply.length() == request.replyPduLength() + 3, bytes);
      Verdicts.require(
          request.decodeReply(request.encodeReply(reply.value())).equals(reply.value()), bytes);
    }
    Verdicts.checkedFraming(RtuCodec.FRAMING, bytes);
    if (Verdicts.checked(RtuCodec::findRequest, bytes) instanceof Verdict.Reply<RtuFrame> found) {
      Bytes pdu = found.value().pdu();
      try {
        Verdicts.require(
            ModbusRequest.decode(pdu).orElseThrow().pdu().length() == pdu.length(), bytes);
      } catch (IllegalArgumentException illegal) {
        Verdicts.require(illegal.getMessage() != null, bytes);
      }
    }
  }
}
