package dev.multidrop.testkit.devices;

import dev.multidrop.dcon.Checksum;

/** A simulated EX-9033P (also -M): three RTD inputs, each with its own sensor type. */
public final class SimulatedEx9033P extends SimulatedRtdModule {
  private SimulatedEx9033P(ModulePort port) {
    super(Model.EX_9033P, port);
  }

  /**
   * {@return a module that speaks DCON without checksum}
   *
   * @param address 0x00 to 0xFF
   */
  public static SimulatedEx9033P dcon(int address) {
    return dcon(address, Checksum.OFF);
  }

  /**
   * {@return a module that speaks DCON}
   *
   * @param address 0x00 to 0xFF
   * @param checksum its checksum setting
   */
  public static SimulatedEx9033P dcon(int address, Checksum checksum) {
    return new SimulatedEx9033P(ModulePort.dcon(address, checksum));
  }

  /**
   * {@return a module that speaks Modbus RTU}
   *
   * @param unit 1 to 247
   */
  public static SimulatedEx9033P modbus(int unit) {
    return new SimulatedEx9033P(ModulePort.modbus(unit));
  }
}
