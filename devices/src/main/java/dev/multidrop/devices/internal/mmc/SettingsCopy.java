package dev.multidrop.devices.internal.mmc;

import dev.multidrop.core.BusException;
import dev.multidrop.core.internal.Check;
import dev.multidrop.devices.mmc.MmcParameter;
import dev.multidrop.devices.mmc.OutputCycle;
import dev.multidrop.devices.mmc.RunMode;
import java.util.List;

/** Writes a whole set of settings to a channel, in a safe order. */
final class SettingsCopy {
  private final Connection connection;
  private final int channel;
  private final SettingsImage settings;
  private final ChannelRegisters source;

  SettingsCopy(Connection connection, int channel, SettingsImage settings) {
    this.connection = connection;
    this.channel = channel;
    this.settings = settings;
    this.source = settings.block();
  }

  void run() throws BusException {
    Check.range(
        "the set-point in the settings",
        settings.get(MmcParameter.SET_POINT),
        settings.get(MmcParameter.LOW_LIMIT),
        settings.get(MmcParameter.HIGH_LIMIT));
    connection.change(
        () -> {
          requireFit(readTarget());
          connection.cache().rescale(channel, this::writeAll);
          verify(readTarget());
        });
  }

  private ChannelRegisters readTarget() throws BusException {
    return connection.fresh(channel, MmcParameter.SET_POINT, SettingsImage.LAST);
  }

  private void requireFit(ChannelRegisters target) throws BusException {
    Interlocks interlocks = new Interlocks(connection, target);
    interlocks.requireStandby();
    // Standby switches heating and cooling off. The manual does not say so of a retransmitter.
    for (int output = 1; output <= MmcAddresses.OUTPUTS; output++) {
      MmcParameter<OutputCycle> cycle = MmcParameter.outputCycle(output);
      if (source.counts(cycle) < 0 && target.counts(cycle) >= 0) {
        throw interlocks.refusal(
            "would get "
                + settings.get(cycle)
                + " on control output "
                + output
                + ", which could drive a heater",
            "if that is meant, write " + cycle);
      }
    }
    if (MmcAddresses.SCALING.stream().anyMatch(row -> source.counts(row) != target.counts(row))) {
      interlocks.requireNoAlarm();
    }
  }

  private void writeAll() throws BusException {
    writeOne(MmcParameter.INPUT_TYPE);
    writeOne(MmcParameter.UNIT);
    writeOne(MmcParameter.DECIMALS);
    // Both limits at once, so that they never cross; and before the targets that they bound.
    writeRange(MmcParameter.LOW_LIMIT, MmcParameter.HIGH_LIMIT);
    writeRange(MmcParameter.SCALE_LOW_COUNTS, MmcParameter.CUT_OFF);
    writeOne(MmcParameter.ACTION);
    writeRange(MmcParameter.FILTER, SettingsImage.LAST);
    writeRange(MmcParameter.proportionalBandCounts(1), MmcParameter.coolingBandCounts(4));
    writeRange(MmcParameter.SET_POINT, MmcParameter.SOFT_START);
  }

  private void writeOne(MmcParameter<?> parameter) throws BusException {
    connection
        .client()
        .writeRegister(MmcAddresses.address(channel, parameter), source.counts(parameter));
  }

  private void writeRange(MmcParameter<?> from, MmcParameter<?> to) throws BusException {
    connection.client().writeRegisters(MmcAddresses.address(channel, from), source.slice(from, to));
  }

  private void verify(ChannelRegisters target) throws BusException {
    List<String> lost =
        settings.parameters().stream()
            .filter(parameter -> target.counts(parameter) != source.counts(parameter))
            .map(
                parameter ->
                    parameter
                        + " is "
                        + target.counts(parameter)
                        + " counts, not "
                        + source.counts(parameter))
            .toList();
    if (!lost.isEmpty()) {
      throw failure("did not keep all its new settings: " + String.join("; ", lost));
    }
    RunMode mode = target.get(MmcParameter.RUN_MODE);
    if (mode != RunMode.STANDBY) {
      throw failure("went to " + mode + " while its settings were written; did a panel start it?");
    }
  }

  private BusException failure(String what) {
    return new BusException(
        connection.id() + ": channel " + channel + " " + what, connection.id(), false);
  }
}
