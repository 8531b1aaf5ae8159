package dev.multidrop.devices.watchdog;

import static java.time.Duration.ofSeconds;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.fixtures.Await;
import dev.multidrop.fixtures.Resources;
import dev.multidrop.testkit.SimulatedLine;
import dev.multidrop.testkit.devices.SimulatedEx9067D;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Relay modules on DCON, DCON with checksum and Modbus, whose safe value is relay 2 alone. */
abstract class WithThreeRelayModules {
  static final Duration TIMEOUT = ofSeconds(5);

  final SimulatedLine line = SimulatedLine.withManualClock();
  final SimulatedEx9067D plain = line.add(SimulatedEx9067D.dcon(1));
  final SimulatedEx9067D checked = line.add(SimulatedEx9067D.dcon(2, Checksum.ON));
  final SimulatedEx9067D modbus = line.add(SimulatedEx9067D.modbus(3));
  final List<SimulatedEx9067D> modules = List.of(plain, checked, modbus);

  /** Trips and resets. */
  final List<String> events = new CopyOnWriteArrayList<>();

  final List<DeviceId> failedChecks = new CopyOnWriteArrayList<>();
  final List<Duration> missedCheckIns = new CopyOnWriteArrayList<>();
  private final List<WatchdogKeeper> keepers = new ArrayList<>();
  Bus bus;
  List<Ex9067D> relays;

  @BeforeEach
  void open() throws BusException {
    open(Bus.builder(line));
    modules.forEach(module -> module.setSafeValue(0b100));
  }

  void open(Bus.Builder settings) throws BusException {
    bus = settings.open();
    relays =
        List.of(Ex9067D.dcon(bus, 1), Ex9067D.dcon(bus, 2, Checksum.ON), Ex9067D.modbus(bus, 3));
  }

  @AfterEach
  void close() throws BusException {
    for (WatchdogKeeper keeper : keepers) {
      keeper.close(OnClose.FALL_SAFE);
    }
    bus.close();
    Await.until(
        "the keeper's threads have ended",
        () ->
            Resources.threads().stream()
                .noneMatch(name -> name.contains("watchdog") || name.contains("poller")));
  }

  /** Returns a builder with no modules, whose listener fills the lists. */
  WatchdogKeeper.Builder listened(Duration timeout) {
    return WatchdogKeeper.builder(timeout)
        .listener(
            new WatchdogListener() {
              @Override
              public void onTrip(DeviceId module) {
                events.add(module + " tripped");
              }

              @Override
              public void onReset(DeviceId module) {
                events.add(module + " reset");
              }

              @Override
              public void onCheckFailed(DeviceId module, BusException error) {
                failedChecks.add(module);
              }

              @Override
              public void onCheckInMissed() {
                missedCheckIns.add(now());
              }
            });
  }

  WatchdogKeeper.Builder ofAll(Duration timeout) {
    WatchdogKeeper.Builder builder = listened(timeout);
    relays.forEach(module -> builder.add(module.watchdog()));
    return builder;
  }

  WatchdogKeeper start(Duration timeout) throws BusException {
    return start(ofAll(timeout));
  }

  WatchdogKeeper start(WatchdogKeeper.Builder builder) throws BusException {
    WatchdogKeeper keeper = builder.start();
    keepers.add(keeper);
    return keeper;
  }

  void runFor(WatchdogKeeper keeper, Duration time) {
    for (long second = 0; second < time.toSeconds(); second += 2) {
      keeper.checkIn();
      line.advance(ofSeconds(2));
    }
  }

  void switchOn() throws BusException {
    for (Ex9067D module : relays) {
      module.set(0, true);
    }
  }

  DeviceId id(int index) {
    return relays.get(index).id();
  }

  Duration now() {
    return Duration.ofNanos(line.clock().nanoTime());
  }
}
