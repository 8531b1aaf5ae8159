package dev.multidrop.devices.internal.mmc;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.BusException;
import dev.multidrop.devices.mmc.ChannelSettings;
import dev.multidrop.devices.mmc.MmcParameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A channel's registers as one request gave them, all of which decode. */
public final class SettingsImage implements ChannelSettings {
  static final MmcParameter<?> LAST = MmcParameter.all().get(MmcAddresses.PARAMETERS - 1);

  private static final Set<MmcParameter<?>> COMMANDS =
      Set.of(
          MmcParameter.RUN_MODE,
          MmcParameter.MANUAL_HEATING_PERCENT,
          MmcParameter.MANUAL_COOLING_PERCENT);
  private static final List<MmcParameter<?>> SETTINGS =
      MmcParameter.all().stream().filter(parameter -> !COMMANDS.contains(parameter)).toList();

  private final ChannelRegisters block;
  private final List<Object> values;

  private SettingsImage(ChannelRegisters block, List<Object> values) {
    this.block = block;
    this.values = values;
  }

  static SettingsImage of(ChannelRegisters block) throws BusException {
    List<Object> values = new ArrayList<>();
    for (MmcParameter<?> parameter : SETTINGS) {
      values.add(block.get(parameter));
    }
    return new SettingsImage(block, List.copyOf(values));
  }

  ChannelRegisters block() {
    return block;
  }

  @Override
  @SuppressWarnings("unchecked") // Each value was decoded by the parameter at its index.
  public <T> T get(MmcParameter<T> parameter) {
    if (COMMANDS.contains(requireNonNull(parameter, "parameter"))) {
      throw new IllegalArgumentException(
          parameter + " is a command, not a setting: read it from the channel");
    }
    return (T) values.get(SETTINGS.indexOf(parameter));
  }

  @Override
  public List<MmcParameter<?>> parameters() {
    return SETTINGS;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SettingsImage that && values.equals(that.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  @Override
  public String toString() {
    return SETTINGS.stream()
        .map(parameter -> parameter + "=" + get(parameter))
        .collect(Collectors.joining(", ", "ChannelSettings[", "]"));
  }
}
