package dev.multidrop.devices.mmc;

import dev.multidrop.devices.internal.mmc.SettingsImage;
import java.util.List;

/**
 * All the settings of a channel at one moment: every parameter but the run mode and the two manual
 * outputs, which are commands. Immutable. Two are equal if all their registers are, whichever
 * channels they came from.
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
}
