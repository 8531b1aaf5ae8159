package dev.multidrop.testkit.devices;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.internal.Check;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.SimulatedDevice;
import dev.multidrop.testkit.internal.ModbusUnit;
import dev.multidrop.testkit.internal.mmc.MmcModbus;
import dev.multidrop.testkit.internal.mmc.MmcProcess;
import dev.multidrop.testkit.internal.mmc.MmcSettings;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An MMC temperature controller with 32 channels, each wired to an oven of its own, and 32 alarms.
 * Safe from any thread.
 *
 * <p>A new channel has type K in °C with one decimal, limits of -50.0 and 1370.0, heating action,
 * times in seconds, and a set-point of 0. It is in stand-by, with its oven at 25 °C. Alarm <i>n</i>
 * watches channel <i>n</i> and is off.
 *
 * <p>It serves functions 03, 04, 05, 06 and 16, and broadcasts. A write with any value outside its
 * documented range gets exception 03 and changes nothing. Time passes in samples of 100 ms.
 *
 * <p>Where the manual is silent, the simulator assumes this:
 *
 * <ul>
 *   <li>A change of type, unit or decimals rescales no other parameter.
 *   <li>The loop is ideally tuned: the PID terms are stored but have no effect, and neither have
 *       PVSE, STAT, STAR, BAND, SF and LN. FLAG reads 0. Auto-tuning takes two minutes.
 *   <li>Output 1 drives the heater and output 2 the cooler. Direct action swaps them, and the loop
 *       then only cools. Stand-by keeps both off, even on an error.
 *   <li>Ramp, soft start and delayed start also begin when the channel leaves stand-by.
 *   <li>A program starts at the process value, skips segments of no length, and ends in stand-by.
 *   <li>A deviation-low or band alarm ignores the sign of its value. An alarm's flag follows its
 *       contact, so the B functions invert it. A write to an alarm releases its latch and starts
 *       its stand-by and delay afresh.
 * </ul>
 */
public final class SimulatedMmc extends SimulatedDevice {
  private static final List<Integer> BAUD_RATES = List.of(9600, 19_200, 38_400, 115_200);
  private static final int FULL_SCALE = 4095;

  private final int unit;
  private final MmcProcess process = new MmcProcess();
  private final MmcModbus modbus = new MmcModbus(process);
  private @Nullable LineSettings ownSettings;

  private SimulatedMmc(int unit) {
    this.unit = Check.range("MMC unit", unit, 1, 9);
  }

  /**
   * {@return a new controller, to be added to a line}
   *
   * @param unit its address, 1 to 9
   */
  public static SimulatedMmc modbus(int unit) {
    return new SimulatedMmc(unit);
  }

  /**
   * Gives the controller a baud rate of its own, without parity, instead of its line's settings.
   *
   * @param baudRate 9600, 19200, 38400 or 115200
   */
  public synchronized void setBaudRate(int baudRate) {
    if (!BAUD_RATES.contains(baudRate)) {
      throw new IllegalArgumentException(
          "baud rate must be one of " + BAUD_RATES + ", but is " + baudRate);
    }
    ownSettings = LineSettings.of(baudRate).withStopBits(2);
  }

  /**
   * Makes a read that touches an undocumented or reserved register between the blocks get exception
   * 02. Otherwise such registers read as 0.
   *
   * @return this controller
   */
  public synchronized SimulatedMmc refuseUndocumentedRegisters() {
    modbus.refusesUndocumented = true;
    return this;
  }

  /**
   * Leaves the controller with fewer channels. The registers of the others get exception 02.
   *
   * @param count channels 1 to this one are fitted; 1 to 32
   * @return this controller
   */
  public synchronized SimulatedMmc fitChannels(int count) {
    modbus.fittedChannels = Check.range("fitted channels", count, 1, MmcSettings.CHANNELS);
    return this;
  }

  /**
   * Makes the status word give zeros where the manual's table is blank: below an error, and below
   * the hold mode. Otherwise those digits go on showing the run mode and the program's step.
   *
   * @return this controller
   */
  public synchronized SimulatedMmc blankStatusDigits() {
    modbus.blanksStatusDigits = true;
    return this;
  }

  /**
   * Moves the channels' live values from function 04 at 0x1130. Alarm flags and the digital, AI and
   * CT inputs keep their addresses, and answer this function as well as 04.
   *
   * @param address of channel 1's process value, up to 0xFE0B; with function 3, from 0x1100
   * @param function 3 or 4
   * @return this controller
   */
  public synchronized SimulatedMmc liveBlockAt(int address, int function) {
    modbus.moveLiveBlock(function, address);
    return this;
  }

  /**
   * {@return a channel and its oven}
   *
   * @param number 1 to 32
   */
  public SimulatedMmcChannel channel(int number) {
    Check.range("channel", number, 1, MmcSettings.CHANNELS);
    return new SimulatedMmcChannel(this, number, process.loops.get(number - 1));
  }

  /**
   * {@return a parameter in RAM as signed counts, as a panel on the second port reads it}
   *
   * @param address of a channel's or an alarm's parameter
   */
  public synchronized int register(int address) {
    return now().ram.get(parameter(address));
  }

  /**
   * Changes a parameter in RAM behind the master's back, as a panel on the second port does. The
   * parameter's own range is not enforced, so a test can plant a code that the manual lacks.
   *
   * @param address of a channel's or an alarm's parameter
   * @param counts -32768 to 65535
   */
  public synchronized void setRegister(int address, int counts) {
    Check.range("register value", counts, Short.MIN_VALUE, 0xFFFF);
    now().write(parameter(address), Registers.of(counts & 0xFFFF));
  }

  private static int parameter(int address) {
    if (!MmcSettings.has(address)) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "address must be 0x0000..0x0067 plus 0x80 per channel, or 0x1000..0x1005 plus 8 per"
                  + " alarm, but is 0x%04X",
              address));
    }
    return address;
  }

  /**
   * Sets a digital input.
   *
   * @param number 1 to 16
   * @param on its state
   */
  public synchronized void setDigitalInput(int number, boolean on) {
    int bit = 1 << (Check.range("digital input", number, 1, 16) - 1);
    process.digitalInputs = on ? process.digitalInputs | bit : process.digitalInputs & ~bit;
  }

  /**
   * Sets an AI input of the main board.
   *
   * @param number 1 to 10
   * @param counts of its 12-bit converter, 0 to 4095
   */
  public synchronized void setAnalogInputCounts(int number, int counts) {
    Check.range("AI input", number, 1, MmcProcess.AUXILIARY_INPUTS);
    process.analogInputs[number - 1] = Check.range("counts", counts, 0, FULL_SCALE);
  }

  /**
   * Sets a CT (current transformer) input of the main board.
   *
   * @param number 1 to 10
   * @param counts of its 12-bit converter, 0 to 4095
   */
  public synchronized void setCurrentTransformerCounts(int number, int counts) {
    Check.range("CT input", number, 1, MmcProcess.AUXILIARY_INPUTS);
    process.currentInputs[number - 1] = Check.range("counts", counts, 0, FULL_SCALE);
  }

  /**
   * {@return whether an alarm's flag is set}
   *
   * @param number 1 to 32
   */
  public synchronized boolean isAlarmActive(int number) {
    return now().alarms.get(Check.range("alarm", number, 1, MmcSettings.ALARMS) - 1).isOn();
  }

  /** {@return how often the settings have been saved to the EEPROM} */
  public synchronized long eepromWriteCount() {
    return process.eepromWrites;
  }

  /**
   * Switches the controller off and on. It returns to the settings in its EEPROM, run mode
   * included, and releases latched alarms. The ovens keep their heat.
   */
  public synchronized void powerCycle() {
    now().powerCycle();
  }

  /** {@return the settings as they are now, to compare with those at another time} */
  public synchronized State state() {
    return new State(now());
  }

  /** Brings the process up to the line's time. The caller holds this controller's lock. */
  MmcProcess now() {
    process.runUntil(nanoTime());
    return process;
  }

  @Override
  protected boolean isAddressedBy(Bytes frame) {
    return ModbusUnit.isAddressedBy(unit, frame);
  }

  @Override
  protected Bytes respond(Bytes frame) {
    process.runUntil(nanoTime());
    return ModbusUnit.respond(frame, modbus::answer);
  }

  @Override
  protected synchronized LineSettings listensAt() {
    return ownSettings == null ? super.listensAt() : ownSettings;
  }

  @Override
  public String toString() {
    return "the simulated MMC at unit " + unit;
  }

  /** An error in a channel's status word. The outputs then follow the error protection, EROP. */
  public enum StatusError {
    /** The input is open. */
    OPEN_WIRE,
    /** The A/D converter failed. */
    CONVERTER,
    /** The memory failed. */
    MEMORY,
    /** Auto-tuning failed. */
    AUTO_TUNE,
    /** The process value is above HiLt. */
    ABOVE_HIGH_LIMIT,
    /** The process value is below LoLt. */
    BELOW_LOW_LIMIT
  }

  /**
   * The settings in RAM and EEPROM, and the EEPROM write count, as an immutable value. Its text
   * lists the registers that differ from a new controller's. The only setting that changes by
   * itself is a run mode, when auto-tuning or a program ends.
   */
  public static final class State {
    private final Map<String, Integer> ram;
    private final Map<String, Integer> eeprom;
    private final long eepromWrites;

    private State(MmcProcess process) {
      ram = process.ram.changes();
      eeprom = process.eeprom.changes();
      eepromWrites = process.eepromWrites;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof State that
          && ram.equals(that.ram)
          && eeprom.equals(that.eeprom)
          && eepromWrites == that.eepromWrites;
    }

    @Override
    public int hashCode() {
      return Objects.hash(ram, eeprom, eepromWrites);
    }

    @Override
    public String toString() {
      return "RAM " + ram + ", EEPROM " + eeprom + ", EEPROM writes " + eepromWrites;
    }
  }
}
