package dev.multidrop.devices.internal.ex9000;

import dev.multidrop.core.Bus;
import dev.multidrop.core.LineClock;
import dev.multidrop.devices.internal.PerBus;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What all facades on one bus have done to a module's watchdog. It stands in for the coil on a
 * module that cannot say whether it is armed.
 */
final class Arming {
  private static final PerBus<Map<Integer, Arming>> BY_BUS = new PerBus<>(ConcurrentHashMap::new);

  private boolean armed;
  private long earliestTrip;

  private Arming() {}

  static Arming of(Bus bus, int unit) {
    return BY_BUS.of(bus).computeIfAbsent(unit, unused -> new Arming());
  }

  synchronized boolean isArmed() {
    return armed;
  }

  /** Notes an arming that began at a time of the bus's {@link LineClock}. */
  synchronized void armed(long time, Duration timeout) {
    armed = true;
    earliestTrip = time + timeout.toNanos();
  }

  synchronized void disarmed() {
    armed = false;
  }

  /** A trip switches the watchdog off, unless it is an old one from before the arming. */
  synchronized void mayHaveTripped(long now) {
    armed &= now < earliestTrip;
  }
}
