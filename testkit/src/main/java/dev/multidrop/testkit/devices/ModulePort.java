package dev.multidrop.testkit.devices;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.Parity;
import dev.multidrop.core.internal.Check;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconCodec;
import dev.multidrop.testkit.internal.ModbusUnit;
import dev.multidrop.testkit.internal.ex9000.DconRequest;
import java.util.List;
import java.util.Optional;

/**
 * How an EX-9000 module listens until its next power-on, which may differ from what its EEPROM
 * holds.
 */
record ModulePort(int address, LineSettings line, Checksum checksum, boolean modbus) {
  static final ModulePort INIT = new ModulePort(0, LineSettings.of(9600), Checksum.OFF, false);

  private static final int FIRST_BAUD_CODE = 0x03;
  private static final int LAST_UNIT = 247;
  private static final List<Integer> BAUD_RATES =
      List.of(1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200);

  static ModulePort dcon(int address, Checksum checksum) {
    Check.range("DCON address", address, 0, 0xFF);
    return new ModulePort(address, INIT.line, requireNonNull(checksum, "checksum"), false);
  }

  static ModulePort modbus(int unit) {
    Check.range("Modbus unit", unit, 1, LAST_UNIT);
    return new ModulePort(unit, INIT.line, Checksum.OFF, true);
  }

  static boolean isBaudCode(int code) {
    return code >= FIRST_BAUD_CODE && code < FIRST_BAUD_CODE + BAUD_RATES.size();
  }

  static int baudCode(int baudRate) {
    if (!BAUD_RATES.contains(baudRate)) {
      throw new IllegalArgumentException(
          "an EX-9000 module's baud rate must be one of " + BAUD_RATES + ", but is " + baudRate);
    }
    return FIRST_BAUD_CODE + BAUD_RATES.indexOf(baudRate);
  }

  static LineSettings lineOf(int baudCode, Parity parity) {
    return new LineSettings(BAUD_RATES.get(baudCode - FIRST_BAUD_CODE), parity, 1);
  }

  ModulePort at(int newAddress) {
    return new ModulePort(newAddress, line, checksum, modbus);
  }

  ModulePort on(LineSettings newLine) {
    return new ModulePort(address, newLine, checksum, modbus);
  }

  /** Every device is asked about every frame, so the first bytes decide before any CRC does. */
  boolean isAddressedBy(Bytes frame) {
    if (frame.length() < 4) {
      return false;
    }
    if (modbus) {
      return frame.get(0) <= LAST_UNIT && ModbusUnit.isAddressedBy(address, frame);
    }
    int high = frame.get(1);
    int low = frame.get(2);
    boolean named = high == hexDigit(address >> 4) && low == hexDigit(address & 0xF);
    return (named || (high == '*' && low == '*'))
        && "$#%@~".indexOf(frame.get(0)) >= 0
        && frame.get(frame.length() - 1) == '\r';
  }

  private static char hexDigit(int value) {
    return "0123456789ABCDEF".charAt(value);
  }

  /** Returns the command in a frame that is addressed to this port, if its checksum is right. */
  Optional<DconRequest> decode(Bytes frame) {
    int end = frame.length() - 1;
    // The codec takes a lower-case checksum, as a master should; a module does not.
    if (checksum == Checksum.ON
        && !(DconRequest.isHexDigit(frame.get(end - 2))
            && DconRequest.isHexDigit(frame.get(end - 1)))) {
      return Optional.empty();
    }
    return DconCodec.decode(frame, checksum)
        .filter(text -> text.length() >= 3)
        .map(DconRequest::of);
  }

  @Override
  public String toString() {
    return modbus
        ? "Modbus unit " + address + " at " + line
        : "DCON address " + DconCodec.hex(address) + " at " + line + " checksum " + checksum;
  }
}
