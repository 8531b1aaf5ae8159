package dev.multidrop.devices.mmc.internal;

import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.devices.Unit;
import dev.multidrop.devices.mmc.Parameter;
import dev.multidrop.devices.mmc.TimeBase;
import dev.multidrop.modbus.Registers;
import java.time.Duration;

/**
 * Consecutive parameters of one channel, as one request gave them. Each is decoded only when it is
 * needed, so that an unknown code spoils nothing that does not depend on it.
 *
 * @param first the channel-1 address of the first register
 */
public record Block(DeviceId device, int channel, int first, Registers registers) {
  int counts(Parameter<?> parameter) {
    return registers.signed(parameter.address() - first);
  }

  Word word(Parameter<?> parameter) {
    return new Word(device, "channel", channel, parameter.mnemonic(), counts(parameter));
  }

  Registers slice(Parameter<?> from, Parameter<?> to) {
    return registers.slice(from.address() - first, to.address() - from.address() + 1);
  }

  <T> T get(Parameter<T> parameter) throws BusException {
    return parameter instanceof ScaledRow<T> row
        ? row.codec().decode(word(row), this)
        : UnscaledRow.of(parameter).codec().decode(word(parameter));
  }

  /** Just the unit and the decimals. */
  Block scaling() {
    return new Block(
        device, channel, Parameter.UNIT.address(), slice(Parameter.UNIT, Parameter.DECIMALS));
  }

  Unit unit() throws BusException {
    return get(Parameter.UNIT);
  }

  int decimals() throws BusException {
    return get(Parameter.DECIMALS);
  }

  Duration timeStep() throws BusException {
    return Duration.ofSeconds(get(Parameter.TIME_BASE) == TimeBase.SECONDS ? 1 : 60);
  }

  String withUnit(String what) throws BusException {
    return unit() == Unit.NONE ? what : what + " in " + unit().symbol();
  }

  int lowLimit() {
    return counts(Parameter.LOW_LIMIT);
  }

  int highLimit() {
    return counts(Parameter.HIGH_LIMIT);
  }

  int inputMinimum() throws BusException {
    return inputCounts(get(Parameter.INPUT_TYPE).minimum());
  }

  int inputMaximum() throws BusException {
    return inputCounts(get(Parameter.INPUT_TYPE).maximum());
  }

  private int inputCounts(int endOfRange) throws BusException {
    if (get(Parameter.INPUT_TYPE).isLinear()) {
      return endOfRange;
    }
    double degrees = unit() == Unit.FAHRENHEIT ? endOfRange * 9 / 5.0 + 32 : endOfRange;
    return Math.max(
        Short.MIN_VALUE, Math.min(Short.MAX_VALUE, Counts.rounded(degrees, decimals())));
  }
}
