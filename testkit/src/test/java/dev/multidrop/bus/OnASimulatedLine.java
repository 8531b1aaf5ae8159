package dev.multidrop.bus;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusAction;
import dev.multidrop.core.BusCall;
import dev.multidrop.core.BusException;
import dev.multidrop.core.LineSettings;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.ScriptedDevice;
import dev.multidrop.testkit.SimulatedLine;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;

/** A line at 115200 baud on a manual clock, a scripted device, and buses with a 200 ms timeout. */
abstract class OnASimulatedLine {
  static final Duration TIMEOUT = ofMillis(200);

  final SimulatedLine line = SimulatedLine.withManualClock(LineSettings.of(115_200));
  final ScriptedDevice device = line.add(new ScriptedDevice());
  private final List<Bus> buses = new ArrayList<>();

  Bus bus() throws BusException {
    return bus(builder -> builder);
  }

  /** Opens a bus that does not retry unless told to. */
  Bus bus(UnaryOperator<Bus.Builder> settings) throws BusException {
    Bus bus = settings.apply(Bus.builder(line).replyTimeout(TIMEOUT).retries(0)).open();
    buses.add(bus);
    return bus;
  }

  /** Adds a device whose holding register 0 holds 100 times its unit, and 1 that plus one. */
  RegisterMapDevice addUnit(int unit) {
    return line.add(
        new RegisterMapDevice(unit)
            .setHoldingRegisters(0, Registers.of(100 * unit, 100 * unit + 1)));
  }

  static int read(Bus bus, int unit, int address) throws BusException {
    return ModbusClient.of(bus, unit).readHoldingRegisters(address, 1).unsigned(0);
  }

  /** Returns the simulated time so far. */
  Duration now() {
    return Duration.ofNanos(line.clock().nanoTime());
  }

  /** Runs a call on a thread that keeps the line's time, and lets it get as far as it can. */
  <T> CompletableFuture<T> inBackground(BusCall<T> call) {
    CompletableFuture<T> result = new CompletableFuture<>();
    line.clock()
        .start(
            "caller",
            () -> {
              try {
                result.complete(call.call());
              } catch (BusException | RuntimeException e) {
                result.completeExceptionally(e);
              }
            });
    line.advance(Duration.ZERO);
    return result;
  }

  /** Repeats a call, whatever comes of it, until the bus is closed. */
  static void callWithoutEnd(Bus bus, BusAction call) {
    bus.clock()
        .start(
            "caller",
            () -> {
              while (bus.isOpen()) {
                var unused = catchThrowable(call::run);
              }
            });
  }

  @AfterEach
  void closeBuses() {
    buses.forEach(Bus::close);
  }
}
