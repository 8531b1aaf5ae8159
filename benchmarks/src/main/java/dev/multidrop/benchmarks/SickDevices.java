package dev.multidrop.benchmarks;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.poll.Poller;
import dev.multidrop.devices.Ex9017;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.ex9000.InputRange;
import dev.multidrop.devices.ex9000.ModbusScaling;
import dev.multidrop.testkit.ActiveFault;
import dev.multidrop.testkit.Fault;
import dev.multidrop.testkit.SimulatedLine;
import dev.multidrop.testkit.devices.SimulatedEx9017;
import dev.multidrop.testkit.devices.SimulatedEx9067D;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * What a sick device costs the others: ten EX-9017 polled at 10 Hz at 115200 baud on default
 * settings. Time is simulated and the faults are seeded, so every run gives the same figures.
 */
final class SickDevices {
  private static final LineSettings LINE = LineSettings.of(115_200);
  private static final int MODULES = 10;
  private static final Duration PERIOD = Duration.ofMillis(100);
  private static final Duration RUN = Duration.ofMinutes(10);
  private static final Duration HEALTHY_FIRST = Duration.ofSeconds(30);

  private interface Figure {
    String measure(boolean dcon) throws BusException;
  }

  private SickDevices() {}

  static void run() throws BusException {
    Report.table(
        "Ten EX-9017 at 10 Hz and 115200 baud, for ten simulated minutes",
        List.of("Fault", "DCON", "Modbus"));
    for (int dead : new int[] {1, 3}) {
      String row = "Healthy modules' samples lost, " + dead + " dead ";
      row(row + "from the start", dcon -> lost(dcon, dead, Fault.offline(), Duration.ZERO));
      row(row + "after 30 s", dcon -> lost(dcon, dead, Fault.offline(), HEALTHY_FIRST));
    }
    for (int percent : new int[] {5, 20}) {
      Fault drops = Fault.dropReply().atRate(percent / 100.0, 1);
      row(
          "Healthy modules' samples lost, 1 drops " + percent + " % of its replies",
          dcon -> lost(dcon, 1, drops, Duration.ZERO));
    }
    row("A relay's `set` after its lost and retried read", SickDevices::setAfterALostReply);
    row("Next sample after a direct call finds the module back, worst of 10", SickDevices::resume);
  }

  private static void row(String fault, Figure figure) throws BusException {
    Report.row(List.of(fault, figure.measure(true), figure.measure(false)));
  }

  /**
   * Returns the share of the healthy modules' cycles that gave no sample while the fault lasted.
   */
  private static String lost(boolean dcon, int sick, Fault fault, Duration healthyFirst)
      throws BusException {
    try (Plant plant = new Plant(dcon)) {
      if (healthyFirst.isZero()) {
        plant.inject(sick, fault);
        plant.startPolling();
      } else {
        plant.startPolling();
        plant.line.advance(healthyFirst);
        plant.inject(sick, fault);
      }
      long before = plant.samplesFrom(sick);
      plant.line.advance(RUN);
      double due = (double) (MODULES - sick) * RUN.dividedBy(PERIOD);
      return Report.number(100 * (1 - (plant.samplesFrom(sick) - before) / due), 1) + " %";
    }
  }

  /** Returns how long switching a relay off takes on an otherwise idle line. */
  private static String setAfterALostReply(boolean dcon) throws BusException {
    SimulatedLine line = SimulatedLine.withManualClock(LINE);
    var module = line.add(dcon ? SimulatedEx9067D.dcon(1) : SimulatedEx9067D.modbus(1));
    try (Bus bus = Bus.open(line)) {
      Ex9067D relays = dcon ? Ex9067D.dcon(bus, 1) : Ex9067D.modbus(bus, 1);
      relays.readAll();
      relays.set(0, true);
      ActiveFault loss = line.inject(module, Fault.dropReply().once());
      relays.readAll();
      long start = line.clock().nanoTime();
      relays.set(0, false);
      if (loss.strikes() != 1 || module.isOn(0)) {
        throw new IllegalStateException("no reply was lost, or the relay is still on");
      }
      return millis(line.clock().nanoTime() - start);
    }
  }

  /** Tries outages of 30 to 39 s, so that they end at all points between two probes. */
  private static String resume(boolean dcon) throws BusException {
    long worst = 0;
    try (Plant plant = new Plant(dcon)) {
      plant.startPolling();
      for (int seconds = 30; seconds < 40; seconds++) {
        plant.line.advance(Duration.ofSeconds(5));
        plant.inject(1, Fault.offline());
        plant.line.advance(Duration.ofSeconds(seconds));
        plant.line.clearFaults();
        plant.facades.get(0).read(0);
        long start = plant.line.clock().nanoTime();
        int before = plant.samples.get(0);
        while (plant.samples.get(0) == before) {
          plant.line.advance(Duration.ofMillis(1));
        }
        worst = Math.max(worst, plant.line.clock().nanoTime() - start);
      }
    }
    return millis(worst);
  }

  private static String millis(long nanos) {
    return Report.number(nanos / 1e6, 0) + " ms";
  }

  /** The ten modules. Each has a voltage of its own, so that a reply gone astray is noticed. */
  private static final class Plant implements AutoCloseable {
    final SimulatedLine line = SimulatedLine.withManualClock(LINE);
    final List<Ex9017> facades = new ArrayList<>();
    final AtomicIntegerArray samples = new AtomicIntegerArray(MODULES);
    private final List<SimulatedEx9017> modules = new ArrayList<>();
    private final AtomicInteger wrong = new AtomicInteger();
    private final Bus bus = Bus.open(line);
    private final Poller poller = Poller.start(bus);

    Plant(boolean dcon) throws BusException {
      for (int address = 1; address <= MODULES; address++) {
        var module = dcon ? SimulatedEx9017.dcon(address) : SimulatedEx9017.modbus(address);
        module.setVoltage(0, volts(address - 1));
        modules.add(line.add(module));
        facades.add(
            dcon
                ? Ex9017.dcon(bus, address)
                : Ex9017.modbus(
                    bus, address, InputRange.VOLTS_10, ModbusScaling.FULL_SCALE_COUNTS));
      }
    }

    private static double volts(int index) {
      return 0.5 * (index + 1);
    }

    void startPolling() {
      for (int i = 0; i < MODULES; i++) {
        int index = i;
        poller.poll(
            "module " + (i + 1),
            PERIOD,
            facades.get(i)::readAll,
            sample -> count(index, sample.value().get(0)));
      }
    }

    private void count(int index, Reading reading) {
      if (Math.abs(reading.value() - volts(index)) < 0.01) {
        samples.incrementAndGet(index);
      } else {
        wrong.incrementAndGet();
      }
    }

    void inject(int sick, Fault fault) {
      modules.subList(0, sick).forEach(module -> line.inject(module, fault));
    }

    long samplesFrom(int first) {
      long sum = 0;
      for (int i = first; i < MODULES; i++) {
        sum += samples.get(i);
      }
      return sum;
    }

    @Override
    public void close() {
      poller.close();
      bus.close();
      if (wrong.get() > 0) {
        throw new IllegalStateException(wrong + " samples had a wrong value");
      }
    }
  }
}
