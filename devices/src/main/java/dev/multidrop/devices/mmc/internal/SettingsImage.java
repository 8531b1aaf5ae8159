package dev.multidrop.devices.mmc.internal;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.BusException;
import dev.multidrop.devices.mmc.ChannelSettings;
import dev.multidrop.devices.mmc.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A channel's registers as one request gave them, all of which decode. */
public final class SettingsImage implements ChannelSettings {
  static final Parameter<?> LAST = Parameter.all().get(RegisterMap.PARAMETERS - 1);

  private static final Set<Parameter<?>> COMMANDS =
      Set.of(
          Parameter.RUN_MODE, Parameter.MANUAL_HEATING_PERCENT, Parameter.MANUAL_COOLING_PERCENT);
  private static final List<Parameter<?>> SETTINGS =
      Parameter.all().stream().filter(parameter -> !COMMANDS.contains(parameter)).toList();

  private final Block block;
  private final List<Object> values;

  private SettingsImage(Block block, List<Object> values) {
    this.block = block;
    this.values = values;
  }

  static SettingsImage of(Block block) throws BusException {
    List<Object> values = new ArrayList<>();
    for (Parameter<?> parameter : SETTINGS) {
      values.add(block.get(parameter));
    }
    return new SettingsImage(block, List.copyOf(values));
  }

  Block block() {
    return block;
  }

  @Override
  @SuppressWarnings("unchecked") // Each value was decoded by the parameter at its index.
  public <T> T get(Parameter<T> parameter) {
    if (COMMANDS.contains(requireNonNull(parameter, "parameter"))) {
      throw new IllegalArgumentException(
          parameter + " is a command, not a setting: read it from the channel");
    }
    return (T) values.get(SETTINGS.indexOf(parameter));
  }

  @Override
  public List<Parameter<?>> parameters() {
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
