package dev.multidrop.devices.mmc;

import dev.multidrop.devices.internal.LaterMethod;
import dev.multidrop.devices.internal.mmc.SettingsImage;
import java.util.List;

/**
 * All the settings of a channel at one moment: every parameter but the run mode and the two manual
 * outputs, which are commands. Immutable. Two are equal if all their values are, whichever channels
 * they came from.
 */
public sealed interface ChannelSettings permits SettingsImage {
  /**
   * {@return the value of a setting}
   *
   * @param parameter one of {@link #parameters()}
   * @param <T> the type of its value
   */
  <T> T get(MmcParameter<T> parameter);

  /** {@return the 101 parameters that are settings, in the order of their addresses} */
  List<MmcParameter<?>> parameters();

  /**
   * {@return these settings with one value changed} Nothing is sent.
   *
   * <p>The other values keep their meaning. A set-point of 100.0 °C is still 100 °C after a change
   * of the decimals, and becomes 212 °F after a change of the unit; times keep their length on
   * another time base. With fewer decimals every value, a limit too, is rounded to the nearest
   * count. A value counts in the unit that the settings have when it is given, so give the unit
   * first. SCAL and SCAH of a linear input follow the unit and decimals too, unless you give them.
   * Other raw counts, such as the PID terms, stay as they are.
   *
   * <p>Whether the values suit each other, such as a set-point and its limits, is checked by {@link
   * MmcChannel#apply}, so they may be given in any order.
   *
   * @param parameter one of {@link #parameters()}
   * @param value within the range that the parameter states
   * @param <T> the type of its value
   * @throws IllegalArgumentException if no other settings could make the value valid
   */
  default <T> ChannelSettings with(MmcParameter<T> parameter, T value) {
    throw LaterMethod.missingIn(this, "with");
  }
}
