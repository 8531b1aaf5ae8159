package dev.multidrop.examples;

import dev.multidrop.core.BusException;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.RtdModule;
import dev.multidrop.devices.Unit;
import dev.multidrop.devices.watchdog.OnClose;
import dev.multidrop.devices.watchdog.WatchdogKeeper;
import java.time.Duration;

/**
 * On/off control of a heater on relay 0 by the RTD on channel 0. Every failure ends with it off.
 */
final class Thermostat implements AutoCloseable {
  private static final double HYSTERESIS = 0.5;

  private final RtdModule sensors;
  private final Ex9067D relays;
  private final double setPoint;
  private final WatchdogKeeper keeper;
  private boolean heating;

  Thermostat(RtdModule sensors, Ex9067D relays, double setPoint) throws BusException {
    if (!Double.isFinite(setPoint)) {
      throw new IllegalArgumentException("the set-point must be a number, but is " + setPoint);
    }
    if (relays.safeValue().contains(0)) {
      throw new IllegalArgumentException(
          "relay 0's safe value is on, so a trip would leave the heater on");
    }
    this.sensors = sensors;
    this.relays = relays;
    this.setPoint = setPoint;
    keeper = WatchdogKeeper.builder(Duration.ofSeconds(3)).add(relays.watchdog()).start();
  }

  /**
   * Runs one cycle. Call it about once a second: without it the watchdog switches the heater off.
   */
  Reading step() throws BusException {
    Reading temperature = sensors.read(0);
    // A reading without a value is NaN, and NaN is below nothing: a broken wire means off.
    heating =
        temperature.unit() == Unit.CELSIUS
            && temperature.value() < setPoint + (heating ? HYSTERESIS : -HYSTERESIS);
    relays.set(0, heating);
    keeper.checkIn();
    return temperature;
  }

  boolean isHeating() {
    return heating;
  }

  /** Clears a trip. That is for a person to ask for, once the cause is known. */
  void reset() throws BusException {
    keeper.checkIn();
    keeper.clearAndRearm();
  }

  /** Disarms the watchdog only once the heater is known to be off. */
  @Override
  public void close() throws BusException {
    try {
      relays.set(0, false);
      keeper.close(OnClose.DISARM);
    } finally {
      keeper.close(OnClose.FALL_SAFE);
    }
  }
}
