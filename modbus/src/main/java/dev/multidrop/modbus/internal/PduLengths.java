package dev.multidrop.modbus.internal;

import dev.multidrop.core.Bytes;

/**
 * The lengths that the standard functions' PDUs announce. While a header is incomplete, the length
 * given is more than there are bytes, and no more than the true one.
 */
final class PduLengths {
  /** The length of bytes that are no PDU of a standard function. */
  static final int NONE = -1;

  static final int EXCEPTION = 2;
  static final int READ_IDENTIFICATION = 0x0E;

  private PduLengths() {}

  static int ofReply(Bytes pdu) {
    if (pdu.isEmpty()) {
      return EXCEPTION;
    }
    int function = pdu.get(0);
    return possible(function > 0x80 ? exception(function & 0x7F) : normal(pdu));
  }

  /** Returns whether a reply announces half a register, which makes it likelier to be a request. */
  static boolean hasOddCount(Bytes pdu) {
    int function = at(pdu, 0);
    return (function == 3 || function == 4 || function == 23) && at(pdu, 1) % 2 == 1;
  }

  private static int exception(int function) {
    return normal(Bytes.of(function)) == NONE ? NONE : EXCEPTION;
  }

  private static int normal(Bytes pdu) {
    return switch (pdu.get(0)) {
      case 1, 2, 3, 4, 17, 20, 21, 23 -> 2 + at(pdu, 1);
      case 5, 6, 8, 15, 16 -> 5;
      case 7 -> 2;
      case 22 -> 7;
      case 24 -> 3 + (at(pdu, 1) << 8) + at(pdu, 2);
      case 43 -> identification(pdu);
      default -> NONE;
    };
  }

  private static int identification(Bytes pdu) {
    if (pdu.length() > 1 && pdu.get(1) != READ_IDENTIFICATION) {
      return NONE;
    }
    int length = 7;
    for (int objects = at(pdu, 6); objects > 0; objects--) {
      length += 2 + at(pdu, length + 1);
    }
    return length;
  }

  static int ofRequest(Bytes pdu) {
    if (pdu.isEmpty()) {
      return 1;
    }
    return possible(
        switch (pdu.get(0)) {
          case 1, 2, 3, 4, 5, 6 -> 5;
          case 15, 16 -> 6 + at(pdu, 5);
          case 22 -> 7;
          case 23 -> 10 + at(pdu, 9);
          default -> NONE;
        });
  }

  private static int possible(int length) {
    return length > Adu.LONGEST_PDU ? NONE : length;
  }

  private static int at(Bytes pdu, int index) {
    return index < pdu.length() ? pdu.get(index) : 0;
  }
}
