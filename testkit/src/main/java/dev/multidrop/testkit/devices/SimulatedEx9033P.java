package dev.multidrop.testkit.devices;

import dev.multidrop.dcon.Checksum;
import dev.multidrop.testkit.devices.SimulatedRtdModule.Model;

/** Creates a {@link SimulatedRtdModule} that is an EX-9033P. */
public final class SimulatedEx9033P {
  private SimulatedEx9033P() {}

  /**
   * {@return a module that speaks DCON without checksum}
   *
   * @param address 0x00 to 0xFF
   */
  public static SimulatedRtdModule dcon(int address) {
    return SimulatedRtdModule.dcon(Model.EX_9033P, address);
  }

  /**
   * {@return a module that speaks DCON}
   *
   * @param address 0x00 to 0xFF
   * @param checksum its checksum setting
   */
  public static SimulatedRtdModule dcon(int address, Checksum checksum) {
    return SimulatedRtdModule.dcon(Model.EX_9033P, address, checksum);
  }

  /**
   * {@return a module that speaks Modbus RTU}
   *
   * @param unit 1 to 247
   */
  public static SimulatedRtdModule modbus(int unit) {
    return SimulatedRtdModule.modbus(Model.EX_9033P, unit);
  }
}
