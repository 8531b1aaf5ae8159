package dev.multidrop.testkit.devices;

import dev.multidrop.core.Parity;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconCodec;
import dev.multidrop.dcon.DconConfiguration;

/** The line settings and format code in a module's EEPROM, and when they take effect. */
final class Ex9000Settings {
  private static final int CHECKSUM_BIT = 0x40;

  private int address;
  private int baudCode;
  private int formatCode;
  private Parity parity = Parity.NONE;
  private boolean modbus;
  private boolean initSwitch;
  private boolean initMode;
  private ModulePort port;

  Ex9000Settings(ModulePort port) {
    this.port = port;
    address = port.address();
    baudCode = ModulePort.baudCode(port.line().baudRate());
    formatCode = port.checksum() == Checksum.ON ? CHECKSUM_BIT : 0;
    modbus = port.modbus();
  }

  void powerOn() {
    initMode = initSwitch;
    Checksum checksum = (formatCode & CHECKSUM_BIT) == 0 ? Checksum.OFF : Checksum.ON;
    port =
        initMode
            ? ModulePort.INIT
            : new ModulePort(address, ModulePort.lineOf(baudCode, parity), checksum, modbus);
  }

  /** Tells whether {@code %AANNTTCCFF} may store these codes now. */
  boolean allows(int newBaudCode, int newFormatCode) {
    boolean needsInit =
        newBaudCode != baudCode || ((newFormatCode ^ formatCode) & CHECKSUM_BIT) != 0;
    return ModulePort.isBaudCode(newBaudCode) && (initMode || !needsInit);
  }

  /**
   * Stores what {@code %AANNTTCCFF} sent. Of the line settings, only the address is used at once.
   */
  void store(int newAddress, int newBaudCode, int newFormatCode) {
    address = newAddress;
    baudCode = newBaudCode;
    formatCode = newFormatCode;
    if (!initMode) {
      port = port.at(newAddress);
    }
  }

  void storeProtocol(boolean modbus) {
    this.modbus = modbus;
  }

  void storeParity(Parity parity) {
    this.parity = parity;
  }

  void storeFormatBits(int mask, int bits) {
    formatCode = (formatCode & ~mask) | bits;
  }

  /** Sets the baud rate as if the module had been powered on with it. */
  void presetBaudRate(int baudRate) {
    baudCode = ModulePort.baudCode(baudRate);
    if (!initMode) {
      port = port.on(ModulePort.lineOf(baudCode, port.line().parity()));
    }
  }

  /** Sets the parity as if the module had been powered on with it. */
  void presetParity(Parity parity) {
    this.parity = parity;
    if (!initMode) {
      port = port.on(port.line().withParity(parity));
    }
  }

  void setInitSwitch(boolean on) {
    initSwitch = on;
  }

  DconConfiguration configuration(int typeCode) {
    return new DconConfiguration(address, typeCode, baudCode, formatCode);
  }

  ModulePort port() {
    return port;
  }

  int formatCode() {
    return formatCode;
  }

  Parity parity() {
    return parity;
  }

  boolean storesModbus() {
    return modbus;
  }

  boolean isInitMode() {
    return initMode;
  }

  @Override
  public String toString() {
    return String.join(
        ", ",
        "address=" + DconCodec.hex(address),
        "baudCode=" + DconCodec.hex(baudCode),
        "formatCode=" + DconCodec.hex(formatCode),
        "parity=" + parity,
        "protocol=" + (modbus ? "Modbus" : "DCON"),
        "initSwitch=" + initSwitch,
        "initMode=" + initMode,
        "listening=" + port);
  }
}
