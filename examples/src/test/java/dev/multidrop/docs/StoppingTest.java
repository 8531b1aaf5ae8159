package dev.multidrop.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.SerialTransport;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.watchdog.OnClose;
import dev.multidrop.devices.watchdog.WatchdogKeeper;
import dev.multidrop.fixtures.Await;
import dev.multidrop.fixtures.PtyPair;
import dev.multidrop.fixtures.Tools;
import dev.multidrop.testkit.LineServer;
import dev.multidrop.testkit.SimulatedLine;
import dev.multidrop.testkit.devices.SimulatedEx9067D;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The polling page's way to stop, in a process of its own on a pseudo-terminal. */
@EnabledOnOs(OS.LINUX)
class StoppingTest {
  private static final LineSettings LINE = LineSettings.of(115_200);

  private final SimulatedLine line = SimulatedLine.withManualClock(LINE);
  private final SimulatedEx9067D module = line.add(SimulatedEx9067D.modbus(3));

  /** Heats until it is told to stop. */
  static final class Heater {
    private Heater() {}

    public static void main(String[] arguments) throws BusException, InterruptedException {
      Bus.Builder settings =
          Bus.builder(SerialTransport.of(arguments[0], LINE)).replyTimeout(Duration.ofSeconds(3));

      AtomicBoolean running = new AtomicBoolean(true);
      CompletableFuture<Boolean> stopped = new CompletableFuture<>();
      SerialTransport.beforeShutdown(
          () -> {
            running.set(false);
            stopped.completeOnTimeout(false, 20, TimeUnit.SECONDS).join();
          });

      try (Bus bus = settings.open()) {
        Ex9067D relays = Ex9067D.modbus(bus, 3);
        WatchdogKeeper keeper =
            WatchdogKeeper.builder(Duration.ofSeconds(5)).add(relays.watchdog()).start();
        try {
          while (running.get()) {
            relays.set(0, true);
            keeper.checkIn();
            bus.clock().sleep(Duration.ofMillis(500));
          }
          relays.set(0, false);
          keeper.close(OnClose.DISARM);
        } finally {
          keeper.close(OnClose.FALL_SAFE);
        }
      } finally {
        stopped.complete(true);
      }
    }
  }

  @SuppressWarnings("try") // The server only has to run.
  private int heatAndThen(Consumer<Process> signal, Path log)
      throws IOException, InterruptedException {
    try (PtyPair ptys = PtyPair.create();
        LineServer unused = line.serveSerial(ptys.far())) {
      Process heater =
          new ProcessBuilder(Tools.java(List.of(), Heater.class, ptys.near()))
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      try {
        Await.until("the heater is on", () -> module.isOn(0) || !heater.isAlive());
        assertThat(module.isOn(0)).as(Files.readString(log)).isTrue();
        signal.accept(heater);
        return heater.waitFor();
      } finally {
        heater.destroyForcibly();
      }
    }
  }

  @Test
  void sigtermLeavesTheHeaterOffAndTheWatchdogDisarmed(@TempDir Path folder) throws Exception {
    Path log = folder.resolve("log");

    assertThat(heatAndThen(Process::destroy, log)).isEqualTo(128 + 15);

    assertThat(module.isOn(0)).as(Files.readString(log)).isFalse();
    assertThat(module.isWatchdogArmed()).isFalse();
    assertThat(module.watchdogTrips()).isZero();
  }

  @Test
  void afterSigkillTheWatchdogSwitchesTheHeaterOff(@TempDir Path folder) throws Exception {
    assertThat(heatAndThen(Process::destroyForcibly, folder.resolve("log"))).isEqualTo(128 + 9);
    assertThat(module.isOn(0)).isTrue();

    line.advance(Duration.ofSeconds(6));

    assertThat(module.isOn(0)).isFalse();
    assertThat(module.isWatchdogTripped()).isTrue();
  }
}
