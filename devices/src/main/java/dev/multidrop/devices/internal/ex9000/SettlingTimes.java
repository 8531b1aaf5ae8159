package dev.multidrop.devices.internal.ex9000;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.devices.internal.Failures;
import dev.multidrop.devices.internal.PerBus;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** When each module on a bus was last given a configuration, after which it may be deaf a while. */
final class SettlingTimes {
  private static final PerBus<SettlingTimes> BY_BUS = new PerBus<>(SettlingTimes::new);

  /** The known 7 s, and time for a call that began within them to fail. */
  private static final long WINDOW = Duration.ofSeconds(12).toNanos();

  private static final String HINT =
      " The module's configuration was written just before, and some modules are silent for 7 s"
          + " after that. Wait, and try again.";

  private final Map<Integer, Long> configuredAt = new ConcurrentHashMap<>();

  private SettlingTimes() {}

  static SettlingTimes of(Bus bus) {
    return BY_BUS.of(bus);
  }

  void noteConfigured(Bus bus, int address) {
    configuredAt.put(address, bus.clock().nanoTime());
  }

  /** Returns the failure, with the likely cause added if it is silence after a configuration. */
  BusException explain(DconClient client, BusException failure) {
    Long then = configuredAt.get(client.address());
    String message = String.valueOf(failure.getMessage());
    if (!failure.isSilence()
        || then == null
        || client.bus().clock().nanoTime() - then > WINDOW
        || message.contains(HINT)) {
      return failure;
    }
    return Failures.withHint(client.id(), failure, HINT);
  }
}
