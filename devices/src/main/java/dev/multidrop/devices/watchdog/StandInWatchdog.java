package dev.multidrop.devices.watchdog;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.devices.HostWatchdog;
import dev.multidrop.devices.internal.ex9000.WatchdogDetails;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A watchdog that is not a facade's own, such as a mock. Only the public calls are known of it, so
 * it gets a feed of its own and has no reset flag.
 */
record StandInWatchdog(HostWatchdog target) implements WatchdogDetails {
  static WatchdogDetails unlessOfAFacade(HostWatchdog watchdog) {
    return watchdog instanceof WatchdogDetails details ? details : new StandInWatchdog(watchdog);
  }

  private <T> T stubbed(String method, @Nullable T result) {
    if (result == null) {
      throw new IllegalArgumentException(
          method
              + " of "
              + target
              + " returned null. A mocked HostWatchdog needs stubs for bus(), id() and status()");
    }
    return result;
  }

  @Override
  public DeviceId id() {
    return stubbed("id()", target.id());
  }

  @Override
  public Bus bus() {
    return stubbed("bus()", target.bus());
  }

  @Override
  public Status status() throws BusException {
    return stubbed("status()", target.status());
  }

  @Override
  public int address() {
    return target.address();
  }

  @Override
  public void arm(Duration timeout) throws BusException {
    target.arm(timeout);
  }

  @Override
  public void disarm() throws BusException {
    target.disarm();
  }

  @Override
  public boolean isTripped() throws BusException {
    return target.isTripped();
  }

  @Override
  public void clearTrip() throws BusException {
    target.clearTrip();
  }

  @Override
  public void feed() throws BusException {
    target.feed();
  }

  @Override
  public Optional<Checksum> checksum() {
    return Optional.empty();
  }

  @Override
  public boolean takeResetFlag() {
    return false;
  }
}
