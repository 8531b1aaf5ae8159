package dev.multidrop.devices.internal.ex9000;

import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.dcon.DconCodec;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToIntFunction;

/** Looks up the codes of the manuals' tables. */
final class Codes {
  private Codes() {}

  static <E> Optional<E> find(E[] table, ToIntFunction<E> codeOf, int code) {
    return Arrays.stream(table).filter(row -> codeOf.applyAsInt(row) == code).findFirst();
  }

  /** Returns the error for a sound reply with a code that is not in the table. */
  static BusException unknown(DeviceId id, String what, int code, String advice) {
    return new BusException(
        id + " reports " + what + " " + DconCodec.hex(code) + ", which " + advice + ".", id, false);
  }
}
