package dev.multidrop.devices;

import dev.multidrop.core.Bus;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.devices.ex9000.ModbusScaling;
import dev.multidrop.devices.ex9000.RtdModel;
import dev.multidrop.devices.ex9000.RtdType;
import java.util.List;

/**
 * The EX-9033P and EX-9033P-M: three RTD inputs, each with its own sensor type. {@link RtdModule}
 * serves its siblings. Mock this interface in tests, but do not implement it: it may gain methods.
 */
public interface Ex9033P extends RtdModule {
  /**
   * {@return a facade for a module on DCON whose checksum is off} Nothing is sent. Without a
   * checksum, a digit changed by noise goes unnoticed.
   *
   * @param bus the line
   * @param address 0x00 to 0xFF
   */
  static Ex9033P.Dcon dcon(Bus bus, int address) {
    return dcon(bus, address, Checksum.OFF);
  }

  /**
   * {@return a facade for a module on DCON} Nothing is sent.
   *
   * @param bus the line
   * @param address 0x00 to 0xFF
   * @param checksum the module's setting
   */
  static Ex9033P.Dcon dcon(Bus bus, int address, Checksum checksum) {
    return (Ex9033P.Dcon) RtdModule.dcon(bus, address, RtdModel.EX_9033P, checksum);
  }

  /**
   * {@return a facade for a -M module on Modbus RTU, with one sensor type on all channels} Nothing
   * is sent. Modbus gives neither type nor scaling, and stating the wrong one gives wrong values.
   *
   * @param bus the line
   * @param unit 1 to 255
   * @param sensor the type that the module is set to
   * @param scaling how the module fills its registers
   */
  static Ex9033P modbus(Bus bus, int unit, RtdType sensor, ModbusScaling scaling) {
    return (Ex9033P) RtdModule.modbus(bus, unit, RtdModel.EX_9033P, sensor, scaling);
  }

  /**
   * {@return a facade for a -M module on Modbus RTU, with a sensor type for each channel} Nothing
   * is sent. Modbus gives neither type nor scaling, and stating the wrong one gives wrong values.
   *
   * @param bus the line
   * @param unit 1 to 255
   * @param sensors the three types that the module is set to
   * @param scaling how the module fills its registers
   */
  static Ex9033P modbus(Bus bus, int unit, List<RtdType> sensors, ModbusScaling scaling) {
    return (Ex9033P) RtdModule.modbus(bus, unit, RtdModel.EX_9033P, sensors, scaling);
  }

  /** An EX-9033P on DCON, which can also be configured and calibrated. Do not implement it. */
  @SuppressWarnings("SameNameButDifferent")
  interface Dcon extends Ex9033P, RtdModule.Dcon {}
}
