package dev.multidrop.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.poll.DeviceHealth;
import dev.multidrop.core.poll.LineExecutors;
import dev.multidrop.core.poll.Poller;
import dev.multidrop.devices.Ex9017;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.watchdog.OnClose;
import dev.multidrop.devices.watchdog.WatchdogKeeper;
import dev.multidrop.testkit.Fault;
import dev.multidrop.testkit.SimulatedLine;
import dev.multidrop.testkit.devices.SimulatedEx9017;
import dev.multidrop.testkit.devices.SimulatedEx9067D;
import dev.multidrop.testkit.junit.MultidropExtension;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The code of the pages on polling and health, at work. */
@ExtendWith(MultidropExtension.class)
class PollingSnippetsTest {
  static List<String> problems(Bus bus, Poller poller, WatchdogKeeper keeper, List<DeviceId> ids) {
    List<String> problems = new ArrayList<>();
    if (!bus.isLinkUp()) {
      problems.add("The link is down");
    }
    for (DeviceId id : ids) {
      DeviceHealth health = poller.health().get(id);
      if (health == null) {
        problems.add(id + " has not been polled");
      } else if (health.state() != DeviceHealth.State.GOOD) {
        problems.add(id + " is " + health);
      }
    }
    if (!keeper.isInOrder()) {
      problems.add("The watchdogs are not in order; tripped: " + keeper.tripped());
    }
    return problems;
  }

  static void addGauges(
      MeterRegistry registry, Bus bus, Poller poller, WatchdogKeeper keeper, List<DeviceId> ids) {
    Gauge.builder("multidrop.link.up", () -> bus.isLinkUp() ? 1 : 0).register(registry);
    Gauge.builder("multidrop.watchdog.ok", () -> keeper.isInOrder() ? 1 : 0).register(registry);
    Gauge.builder("multidrop.watchdog.check.age", () -> keeper.lastCheckAge().toMillis() / 1000.0)
        .baseUnit("seconds")
        .register(registry);
    for (DeviceId id : ids) {
      Gauge.builder("multidrop.device.good", () -> isGood(poller.health().get(id)) ? 1 : 0)
          .tag("device", id.toString())
          .register(registry);
    }
  }

  static boolean isGood(DeviceHealth health) {
    return health != null && health.state() == DeviceHealth.State.GOOD;
  }

  @Test
  void theHealthCheckAndTheGaugesShowACableThatIsOut(SimulatedLine line, Bus bus)
      throws BusException {
    line.add(SimulatedEx9017.dcon(1));
    line.add(SimulatedEx9067D.modbus(3));
    Ex9017 inputs = Ex9017.dcon(bus, 1);
    MeterRegistry registry = new SimpleMeterRegistry();
    WatchdogKeeper keeper =
        WatchdogKeeper.builder(Duration.ofSeconds(5))
            .add(Ex9067D.modbus(bus, 3).watchdog())
            .checkInWithin(Duration.ofMinutes(1))
            .start();
    try (Poller poller = Poller.start(bus)) {
      poller.poll("inputs", Duration.ofSeconds(1), inputs::readAll);
      List<DeviceId> ids = List.of(inputs.id());
      addGauges(registry, bus, poller, keeper, ids);
      List<Gauge> flags =
          List.of(
              registry.get("multidrop.link.up").gauge(),
              registry.get("multidrop.watchdog.ok").gauge(),
              registry.get("multidrop.device.good").tag("device", "DCON device 01").gauge());
      line.advance(Duration.ofMillis(2500));
      assertThat(problems(bus, poller, keeper, ids)).isEmpty();
      assertThat(problems(bus, poller, keeper, List.of(new DeviceId("DCON", "09"))))
          .containsExactly("DCON device 09 has not been polled");
      assertThat(flags).map(Gauge::value).containsOnly(1.0);

      line.inject(Fault.unplugged());
      line.advance(Duration.ofSeconds(10));

      assertThat(problems(bus, poller, keeper, ids))
          .hasSize(3)
          .element(1)
          .asString()
          .contains("DCON device 01 is FAILING since", "link down");
      assertThat(flags).map(Gauge::value).containsOnly(0.0);
      assertThat(registry.get("multidrop.watchdog.check.age").gauge().value())
          .isBetween(12.0, 13.0);
    } finally {
      keeper.close(OnClose.FALL_SAFE);
    }
  }

  @Test
  void aLastCommandIsFinished(SimulatedLine line, Bus bus) throws BusException {
    var module = line.add(SimulatedEx9067D.modbus(3));
    Ex9067D relays = Ex9067D.modbus(bus, 3);
    relays.set(0, true);
    Poller poller = Poller.start(bus);

    CompletableFuture<Void> off = poller.submit(() -> relays.set(0, false));
    boolean finished = poller.finishAndClose(Duration.ofSeconds(5));

    assertThat(finished).isTrue();
    assertThat(off).isCompleted();
    assertThat(module.isOn(0)).isFalse();
  }

  @Test
  void anExecutorKeepsSimulatedTime(SimulatedLine line, Bus bus) {
    AtomicInteger cycles = new AtomicInteger();
    Runnable control = cycles::incrementAndGet;

    ScheduledExecutorService executor = LineExecutors.newScheduledExecutor(bus.clock());
    ScheduledFuture<?> loop = executor.scheduleAtFixedRate(control, 1, 1, TimeUnit.SECONDS);
    line.advance(Duration.ofHours(1));

    executor.shutdown();
    assertThat(cycles).hasValue(3600);
    assertThat(loop.isCancelled()).isTrue();
  }
}
