package dev.multidrop.devices.internal.mmc;

import dev.multidrop.core.BusException;
import dev.multidrop.devices.mmc.MmcParameter;
import dev.multidrop.devices.mmc.RunMode;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Starts and stops channels. A stop can break no interlock, so it waits for no step. It may thus
 * overtake a start that was asked for earlier, which must then not undo it.
 */
record RunCommands(Connection connection) {
  void set(int channel, RunMode mode) throws BusException {
    if (mode == RunMode.STANDBY) {
      connection.state().countStop(channel);
      send(channel, mode);
    } else {
      long stops = connection.state().stops(channel);
      connection.change(() -> startUnlessStopped(channel, mode, stops));
    }
  }

  private void startUnlessStopped(int channel, RunMode mode, long stops) throws BusException {
    if (connection.state().stops(channel) != stops) {
      return;
    }
    try {
      send(channel, mode);
    } finally {
      // The stop may have got the line before this start, or before its retry.
      if (connection.state().stops(channel) != stops) {
        send(channel, RunMode.STANDBY);
      }
    }
  }

  void stopAll() throws BusException {
    IntStream.rangeClosed(1, MmcAddresses.CHANNELS).forEach(connection.state()::countStop);
    SortedMap<Integer, BusException> failures = new TreeMap<>();
    for (int channel = 1; channel <= MmcAddresses.CHANNELS; channel++) {
      try {
        set(channel, RunMode.STANDBY);
      } catch (BusException e) {
        failures.put(channel, e);
      }
    }
    // If no channel at all was stopped, a refusal is not that of a channel that is not fitted.
    if (failures.size() < MmcAddresses.CHANNELS) {
      failures.values().removeIf(Connection::isIllegalAddress);
    }
    if (!failures.isEmpty()) {
      BusException first = failures.values().iterator().next();
      throw connection.failure(
          NumberLists.of("channel", failures.keySet())
              + " may still be running: "
              + first.getMessage(),
          first,
          failures.values().stream().anyMatch(BusException::outcomeUnknown));
    }
  }

  private void send(int channel, RunMode mode) throws BusException {
    connection.write(channel, MmcParameter.RUN_MODE, mode.ordinal());
  }
}
