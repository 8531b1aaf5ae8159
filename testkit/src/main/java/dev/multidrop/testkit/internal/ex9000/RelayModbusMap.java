package dev.multidrop.testkit.internal.ex9000;

import static dev.multidrop.testkit.internal.ExceptionReply.DEVICE_FAILURE;
import static dev.multidrop.testkit.internal.ExceptionReply.ILLEGAL_ADDRESS;
import static dev.multidrop.testkit.internal.ExceptionReply.ILLEGAL_FUNCTION;
import static dev.multidrop.testkit.internal.ExceptionReply.ILLEGAL_VALUE;

import dev.multidrop.core.Bytes;
import dev.multidrop.testkit.devices.SimulatedEx9000.Dialect;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The coils and registers of an EX-9066D-M or EX-9067D-M. */
public final class RelayModbusMap {
  private static final int WATCHDOG_ENABLE_COIL = 0x0104;
  private static final int WATCHDOG_TRIP_COIL = 0x010D;
  private static final int WATCHDOG_TIME = 0x01E8;
  private static final int TRIP_COUNTER = 0x01EB;
  private static final int HOST_OK = 0x3038;
  private static final int COIL_ON = 0xFF00;

  private final RelayBanks banks;
  private final Supplier<WatchdogTimer> timer;
  private final Predicate<Dialect> speaks;

  public RelayModbusMap(
      RelayBanks banks, Supplier<WatchdogTimer> timer, Predicate<Dialect> speaks) {
    this.banks = banks;
    this.timer = timer;
    this.speaks = speaks;
  }

  /** Returns the reply's PDU; empty for silence. */
  public Bytes answer(Bytes pdu) {
    boolean twoWords = pdu.length() == 5;
    return switch (pdu.get(0)) {
      case 1 -> twoWords ? readCoils(pdu, pdu.word(1), pdu.word(3)) : ILLEGAL_VALUE.to(pdu);
      case 3, 4 -> twoWords ? readRegister(pdu, pdu.word(1), pdu.word(3)) : ILLEGAL_VALUE.to(pdu);
      case 5 -> twoWords ? writeCoil(pdu, pdu.word(1), pdu.word(3)) : ILLEGAL_VALUE.to(pdu);
      case 6 -> twoWords ? writeRegister(pdu, pdu.word(1), pdu.word(3)) : ILLEGAL_VALUE.to(pdu);
      case 15 ->
          pdu.length() == 7 ? writeCoils(pdu, pdu.word(1), pdu.word(3)) : ILLEGAL_VALUE.to(pdu);
      default -> ILLEGAL_FUNCTION.to(pdu);
    };
  }

  private Bytes readCoils(Bytes pdu, int first, int count) {
    if (count < 1 || count > 2000) {
      return ILLEGAL_VALUE.to(pdu);
    }
    if (count == 1
        && first == WATCHDOG_ENABLE_COIL
        && !speaks.test(Dialect.WATCHDOG_COIL_UNREADABLE)) {
      return Bytes.of(1, 1, timer.get().isEnabled() ? 1 : 0);
    }
    if (count == 1 && first == WATCHDOG_TRIP_COIL) {
      return Bytes.of(1, 1, timer.get().isTripped() ? 1 : 0);
    }
    int coils = speaks.test(Dialect.EIGHT_COILS) ? 8 : RelayBank.RELAYS;
    for (RelayBank bank : RelayBank.values()) {
      if (first >= bank.firstCoil && first + count <= bank.firstCoil + coils) {
        return Bytes.of(1, 1, (banks.bits(bank) >> (first - bank.firstCoil)) & ((1 << count) - 1));
      }
    }
    return ILLEGAL_ADDRESS.to(pdu);
  }

  private Bytes readRegister(Bytes pdu, int first, int count) {
    WatchdogTimer watchdog = timer.get();
    if (first == HOST_OK && count == 0) {
      watchdog.feed();
      return Bytes.EMPTY;
    }
    if (pdu.get(0) == 4 && speaks.test(Dialect.FUNCTION_04_UNANSWERED)) {
      return Bytes.EMPTY;
    }
    if (count < 1 || count > 125) {
      return ILLEGAL_VALUE.to(pdu);
    }
    if (pdu.get(0) != 3 || count != 1 || (first != WATCHDOG_TIME && first != TRIP_COUNTER)) {
      return ILLEGAL_ADDRESS.to(pdu);
    }
    int value = first == WATCHDOG_TIME ? watchdog.tenths() : watchdog.trips();
    return Bytes.of(3, 2, value >> 8 & 0xFF, value & 0xFF);
  }

  private Bytes writeCoil(Bytes pdu, int coil, int value) {
    if (value != COIL_ON && value != 0) {
      return ILLEGAL_VALUE.to(pdu);
    }
    boolean on = value == COIL_ON;
    WatchdogTimer watchdog = timer.get();
    if (RelayBank.OUTPUTS.has(coil)) {
      return confirm(pdu, banks.write(RelayBank.OUTPUTS, 1 << coil, on ? RelayBank.ALL : 0));
    } else if (coil == WATCHDOG_ENABLE_COIL) {
      watchdog.set(on, watchdog.tenths());
    } else if (coil != WATCHDOG_TRIP_COIL) {
      return ILLEGAL_ADDRESS.to(pdu);
    } else if (on) {
      watchdog.clearTrip();
    }
    return pdu;
  }

  private Bytes writeRegister(Bytes pdu, int register, int value) {
    if (register != WATCHDOG_TIME && register != TRIP_COUNTER) {
      return ILLEGAL_ADDRESS.to(pdu);
    }
    if (value > (register == WATCHDOG_TIME ? 0xFF : 0)) {
      return ILLEGAL_VALUE.to(pdu);
    }
    WatchdogTimer watchdog = timer.get();
    if (register == WATCHDOG_TIME) {
      watchdog.set(watchdog.isEnabled(), value);
    } else {
      watchdog.resetTrips();
    }
    return pdu;
  }

  private Bytes writeCoils(Bytes pdu, int first, int count) {
    if (count < 1 || count > 8 || pdu.get(5) != 1) {
      return ILLEGAL_VALUE.to(pdu);
    }
    for (RelayBank bank : RelayBank.values()) {
      int offset = first - bank.firstCoil;
      // The manual allows a whole byte here, though the eighth bit has no relay.
      if (bank.has(first) && offset + count <= 8) {
        return confirm(pdu, banks.write(bank, ((1 << count) - 1) << offset, pdu.get(6) << offset));
      }
    }
    return ILLEGAL_ADDRESS.to(pdu);
  }

  private Bytes confirm(Bytes pdu, boolean written) {
    boolean refused = !written && speaks.test(Dialect.TRIPPED_WRITE_REFUSED);
    return refused ? DEVICE_FAILURE.to(pdu) : pdu.slice(0, 5);
  }
}
