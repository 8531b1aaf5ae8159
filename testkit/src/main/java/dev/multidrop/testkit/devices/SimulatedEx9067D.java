package dev.multidrop.testkit.devices;

import static dev.multidrop.testkit.internal.ex9000.RelayBank.ALL;
import static dev.multidrop.testkit.internal.ex9000.RelayBank.OUTPUTS;
import static dev.multidrop.testkit.internal.ex9000.RelayBank.POWER_ON_VALUE;
import static dev.multidrop.testkit.internal.ex9000.RelayBank.RELAYS;
import static dev.multidrop.testkit.internal.ex9000.RelayBank.SAFE_VALUE;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.internal.Check;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconCodec;
import dev.multidrop.testkit.internal.ex9000.DconRequest;
import dev.multidrop.testkit.internal.ex9000.RelayBank;
import dev.multidrop.testkit.internal.ex9000.RelayBanks;
import dev.multidrop.testkit.internal.ex9000.RelayModbusMap;
import dev.multidrop.testkit.internal.ex9000.SampleLatch;
import org.jspecify.annotations.Nullable;

/**
 * A simulated EX-9067D or EX-9066D (also -M): seven relays, channels 0 to 6. In a mask, bit 0 is
 * channel 0 and 1 is on. Outputs, safe value and power-on value all start at 0.
 *
 * <p>When the host watchdog trips, the relays take the safe value, and stay there through power
 * cycles until a master clears the trip and switches them. Meanwhile a DCON output command is
 * answered {@code !}; a Modbus write is answered normally and switches nothing.
 */
public final class SimulatedEx9067D extends SimulatedEx9000 {
  private static final int TYPE_CODE = 0x40;

  private final RelayBanks banks = new RelayBanks(this::isWatchdogTripped);
  private final SampleLatch<Integer> latch = new SampleLatch<>();
  private final RelayModbusMap modbusMap = new RelayModbusMap(banks, this::watchdog, this::speaks);

  private SimulatedEx9067D(ModulePort port) {
    super(port, "EX-9067D", "9067", "D03.11");
  }

  /**
   * {@return a module that speaks DCON without checksum}
   *
   * @param address 0x00 to 0xFF
   */
  public static SimulatedEx9067D dcon(int address) {
    return dcon(address, Checksum.OFF);
  }

  /**
   * {@return a module that speaks DCON}
   *
   * @param address 0x00 to 0xFF
   * @param checksum its checksum setting
   */
  public static SimulatedEx9067D dcon(int address, Checksum checksum) {
    return new SimulatedEx9067D(ModulePort.dcon(address, checksum));
  }

  /**
   * {@return a module that speaks Modbus RTU}
   *
   * @param unit 1 to 247
   */
  public static SimulatedEx9067D modbus(int unit) {
    return new SimulatedEx9067D(ModulePort.modbus(unit));
  }

  /**
   * {@return whether a relay is on now}
   *
   * @param channel 0 to 6
   */
  public synchronized boolean isOn(int channel) {
    return (outputs() >> Check.range("channel", channel, 0, RELAYS - 1) & 1) != 0;
  }

  /** {@return the relays that are on now, as a mask} */
  public synchronized int outputs() {
    catchUp();
    return banks.bits(OUTPUTS);
  }

  /**
   * Switches all relays, as an earlier master might have.
   *
   * @param mask 0x00 to 0x7F
   * @throws IllegalStateException while the watchdog is tripped
   */
  public synchronized void setOutputs(int mask) {
    if (isWatchdogTripped()) {
      throw new IllegalStateException(this + " holds its safe value until the trip is cleared");
    }
    preset(OUTPUTS, mask);
  }

  /** {@return the mask that the relays take when the watchdog trips} */
  public synchronized int safeValue() {
    return banks.bits(SAFE_VALUE);
  }

  /**
   * Stores what the relays take when the watchdog trips. It switches nothing.
   *
   * @param mask 0x00 to 0x7F
   */
  public synchronized void setSafeValue(int mask) {
    preset(SAFE_VALUE, mask);
  }

  /** {@return the mask that the relays take at power-on, unless the watchdog is tripped} */
  public synchronized int powerOnValue() {
    return banks.bits(POWER_ON_VALUE);
  }

  /**
   * Stores what the relays take at power-on. It switches nothing.
   *
   * @param mask 0x00 to 0x7F
   */
  public synchronized void setPowerOnValue(int mask) {
    preset(POWER_ON_VALUE, mask);
  }

  private void preset(RelayBank bank, int mask) {
    Check.range("relay mask", mask, 0, ALL);
    catchUp();
    banks.put(bank, mask);
  }

  @Override
  @Nullable String answerDcon(DconRequest request) {
    if (request.is("#hhhh")) {
      return writeGroupOrChannel(request.digit(1), request.digit(2), request.pair(3));
    }
    if (request.is("@")) {
      return ">" + hex(OUTPUTS) + "00";
    }
    if (request.is("@h") || request.is("@hh")) {
      return output(ALL, request.is("@h") ? request.digit(1) : request.pair(1));
    }
    if (request.is("@hhhh")) {
      return "?";
    }
    if (request.is("$6")) {
      return "!" + hex(OUTPUTS) + "0000";
    }
    if (request.is("$4")) {
      Integer sample = latch.sample();
      return sample == null
          ? request.refused()
          : "!" + latch.takeStatus() + DconCodec.hex(sample) + "0000";
    }
    if (request.is("~4S") || request.is("~4P")) {
      String value = hex(request.is("~4S") ? SAFE_VALUE : POWER_ON_VALUE);
      return request.done(speaks(Dialect.SHORT_STORED_VALUE) ? value : value + "00");
    }
    if (request.is("~5S") || request.is("~5P")) {
      banks.put(request.is("~5S") ? SAFE_VALUE : POWER_ON_VALUE, banks.bits(OUTPUTS));
      return request.done();
    }
    return null;
  }

  /** Answers {@code #AABBDD}, given the two digits of BB. */
  private String writeGroupOrChannel(int kind, int which, int value) {
    if (kind == 0 && (which == 0 || which == 0xA) && value <= ALL) {
      return output(ALL, value);
    }
    if ((kind == 1 || kind == 0xA) && which < RELAYS && value <= 1) {
      return output(1 << which, value << which);
    }
    return "?";
  }

  private String output(int mask, int value) {
    return banks.write(OUTPUTS, mask, value) ? ">" : "!";
  }

  private String hex(RelayBank bank) {
    return DconCodec.hex(banks.bits(bank));
  }

  @Override
  Bytes answerModbus(Bytes pdu) {
    return modbusMap.answer(pdu);
  }

  @Override
  int typeCode() {
    return TYPE_CODE;
  }

  @Override
  boolean accepts(int type, int formatCode) {
    return type == TYPE_CODE;
  }

  @Override
  int longestName() {
    return 7;
  }

  @Override
  void sample() {
    latch.capture(banks.bits(OUTPUTS));
  }

  @Override
  void tripped() {
    banks.put(OUTPUTS, banks.bits(SAFE_VALUE));
  }

  @Override
  void poweredOn() {
    banks.put(OUTPUTS, banks.bits(watchdog().isTripped() ? SAFE_VALUE : POWER_ON_VALUE));
    latch.clear();
  }

  @Override
  String describe() {
    return String.join(
        ", ",
        "outputs=" + hex(OUTPUTS),
        "safeValue=" + hex(SAFE_VALUE),
        "powerOnValue=" + hex(POWER_ON_VALUE),
        "sample=" + latch);
  }
}
