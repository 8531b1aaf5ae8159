package dev.multidrop.testkit.internal;

import dev.multidrop.core.Bytes;
import dev.multidrop.modbus.rtu.RtuFrame;
import java.util.function.UnaryOperator;

/** The RTU framing that every simulated Modbus device does alike. */
public final class ModbusUnit {
  private ModbusUnit() {}

  /** Returns whether a frame is sound, and is for a unit or for all. The CRC is checked last. */
  public static boolean isAddressedBy(int unit, Bytes frame) {
    return !frame.isEmpty()
        && (frame.get(0) == unit || frame.get(0) == 0)
        && RtuFrame.decode(frame).isPresent();
  }

  /**
   * Acts on a frame that is known to be sound, and returns the reply's frame. A broadcast gets
   * none.
   *
   * @param answer turns the request's PDU into the reply's, or into nothing for silence
   */
  public static Bytes respond(Bytes frame, UnaryOperator<Bytes> answer) {
    int unit = frame.get(0);
    Bytes reply = answer.apply(frame.slice(1, frame.length() - 2));
    return unit == 0 || reply.isEmpty() ? Bytes.EMPTY : new RtuFrame(unit, reply).encode();
  }
}
