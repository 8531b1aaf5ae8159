package dev.multidrop.devices;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.devices.ex9000.Calibration;
import dev.multidrop.devices.ex9000.InputRange;
import dev.multidrop.devices.ex9000.ModbusScaling;
import dev.multidrop.devices.internal.ex9000.DconEx9017;
import dev.multidrop.devices.internal.ex9000.ModbusAnalogInputs;
import dev.multidrop.modbus.ModbusClient;

/**
 * The EX-9017 and its F, R, FR and -M variants: eight voltage or current inputs that share one
 * range. Mock this interface in tests, but do not implement it: it may gain methods.
 *
 * <p>The module has no out-of-range marker, so a reading at full scale may stand for more.
 */
public interface Ex9017 extends AnalogInputs {
  /**
   * {@return a facade for a module on DCON whose checksum is off} Nothing is sent. Without a
   * checksum, a digit changed by noise goes unnoticed.
   *
   * @param bus the line
   * @param address 0x00 to 0xFF
   */
  static Dcon dcon(Bus bus, int address) {
    return dcon(bus, address, Checksum.OFF);
  }

  /**
   * {@return a facade for a module on DCON} Nothing is sent.
   *
   * @param bus the line
   * @param address 0x00 to 0xFF
   * @param checksum the module's setting
   */
  static Dcon dcon(Bus bus, int address, Checksum checksum) {
    return new DconEx9017(DconClient.of(bus, address, checksum));
  }

  /**
   * {@return a facade for a -M module on Modbus RTU} Nothing is sent. Modbus gives neither range
   * nor scaling, and stating the wrong one gives wrong values.
   *
   * @param bus the line
   * @param unit 1 to 255
   * @param range the range that the module is set to
   * @param scaling how the module fills its registers
   */
  static Ex9017 modbus(Bus bus, int unit, InputRange range, ModbusScaling scaling) {
    return ModbusAnalogInputs.ex9017(ModbusClient.of(bus, unit), range, scaling);
  }

  /** An EX-9017 on DCON, which can also be configured and calibrated. Do not implement it. */
  interface Dcon extends Ex9017, DconAnalogInputs {
    /**
     * {@return the range of all channels, from {@code $AA2}}
     *
     * @throws BusException if the exchange fails, or the type code is none of the six ranges
     */
    InputRange range() throws BusException;

    /**
     * Sets the range of all channels.
     *
     * @param range the new range
     * @throws BusException if an exchange fails
     */
    void setRange(InputRange range) throws BusException;

    /**
     * {@return whether fast mode is on, from {@code $AA2}}
     *
     * @throws BusException if the exchange fails
     */
    boolean isFastMode() throws BusException;

    /**
     * Chooses between 50 samples a second at 12 bits and 10 at 16 bits, on the F and FR models. The
     * manual does not name the bit; bit 5 of the format byte is assumed.
     *
     * @param fast whether to sample fast
     * @throws BusException if an exchange fails
     */
    void setFastMode(boolean fast) throws BusException;

    /**
     * Enables calibration of the present range, with {@code ~AAE1}. The references go to channel 0:
     * zero, and then {@link InputRange#max()} for the span.
     *
     * @return the scope, to be closed
     * @throws BusException if enabling fails; if it may have worked, disabling has been tried
     */
    Calibration calibrate() throws BusException;
  }
}
