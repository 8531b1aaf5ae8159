package dev.multidrop.examples.check;

import dev.multidrop.devices.mmc.InputType;
import dev.multidrop.devices.mmc.MmcParameter;
import dev.multidrop.devices.mmc.RunMode;
import dev.multidrop.modbus.Registers;
import java.math.BigDecimal;

/**
 * A channel's parameter registers, undecoded. The facade is not used, because it rests on the
 * assumptions that are being tested.
 *
 * @param words from the channel's first register on
 */
@SuppressWarnings("EnumOrdinal") // The two enums list their constants in the order of the codes.
record MmcChannelWords(int number, Registers words) {
  static final int COUNT = 104;
  static final int STRIDE = 0x80;
  private static final int RUN_MODES = 8;

  int get(MmcParameter<?> parameter) {
    return words.signed(parameter.address());
  }

  int address(MmcParameter<?> parameter) {
    return STRIDE * (number - 1) + parameter.address();
  }

  boolean isAllZeros() {
    return words.equals(Registers.of(new int[words.size()]));
  }

  /** Returns whether the coded parameters hold codes of the manual, and the limits a range. */
  boolean isKnown() {
    return isBelow(MmcParameter.INPUT_TYPE, InputType.values().length)
        && isBelow(MmcParameter.RUN_MODE, RUN_MODES)
        && isBelow(MmcParameter.UNIT, 3)
        && isBelow(MmcParameter.DECIMALS, 4)
        && isBelow(MmcParameter.TIME_BASE, 2)
        && get(MmcParameter.LOW_LIMIT) < get(MmcParameter.HIGH_LIMIT);
  }

  private boolean isBelow(MmcParameter<?> parameter, int codes) {
    return words.unsigned(parameter.address()) < codes;
  }

  InputType type() {
    return InputType.values()[get(MmcParameter.INPUT_TYPE)];
  }

  RunMode mode() {
    return RunMode.values()[get(MmcParameter.RUN_MODE)];
  }

  boolean isFahrenheit() {
    return get(MmcParameter.UNIT) == 1;
  }

  BigDecimal scaled(int counts) {
    return BigDecimal.valueOf(counts, get(MmcParameter.DECIMALS));
  }

  /** Returns whether a temperature sensor's limits, scaled as assumed, lie within its range. */
  boolean limitsFitTheSensor() {
    double factor = isFahrenheit() ? 1.8 : 1;
    double offset = isFahrenheit() ? 32 : 0;
    return scaled(get(MmcParameter.LOW_LIMIT)).doubleValue() >= type().min() * factor + offset - 1
        && scaled(get(MmcParameter.HIGH_LIMIT)).doubleValue() <= type().max() * factor + offset + 1;
  }

  /** Returns the limits in words, as they are assumed to be scaled. */
  String limits() {
    return String.format(
        "Channel %s (%s) has the limits %s and %s %s",
        number,
        type(),
        scaled(get(MmcParameter.LOW_LIMIT)),
        scaled(get(MmcParameter.HIGH_LIMIT)),
        isFahrenheit() ? "°F" : "°C");
  }
}
