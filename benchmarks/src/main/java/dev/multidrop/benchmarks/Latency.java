package dev.multidrop.benchmarks;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusAction;
import dev.multidrop.core.BusException;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.core.SerialTransport;
import dev.multidrop.devices.MmcController;
import dev.multidrop.modbus.ModbusClient;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** How long single calls take against the far end. */
final class Latency {
  private static final Duration RUN = Duration.ofSeconds(10);

  private Latency() {}

  /** Both ways know the scaling already. */
  static void snapshot(Workshop workshop) throws IOException, InterruptedException {
    Report.table(
        "All 32 channels of an MMC",
        List.of("Baud", "Snapshot (ms)", "One read per channel (ms)", "Ratio"));
    for (int baud : new int[] {115_200, 9600}) {
      try (FarEnd farEnd = workshop.farEnd(baud, "none");
          Bus bus = Bus.open(SerialTransport.of(farEnd.port(), baud))) {
        MmcController known =
            MmcController.modbus(bus, 1).withScalingCacheTime(Duration.ofHours(1));
        BusAction oneByOne =
            () -> {
              for (int channel = 1; channel <= 32; channel++) {
                known.channel(channel).liveValues();
              }
            };
        double together = medianMillis(known::snapshot);
        double apart = medianMillis(oneByOne);
        Report.row(
            List.of(
                baud,
                Report.number(together, 1),
                Report.number(apart, 1),
                Report.number(apart / together, 2)));
      }
    }
  }

  private static double medianMillis(BusAction call) throws BusException {
    call.run();
    List<Double> millis = new ArrayList<>();
    long end = System.nanoTime() + RUN.toNanos();
    while (System.nanoTime() - end < 0) {
      long start = System.nanoTime();
      call.run();
      millis.add((System.nanoTime() - start) / 1e6);
    }
    return Report.median(millis.stream().mapToDouble(Double::doubleValue).toArray());
  }

  /** Each call goes to another unit, so that none waits for a late reply. */
  static void timeout(Workshop workshop) throws IOException, InterruptedException {
    Duration timeout = Duration.ofMillis(20);
    double[] late = new double[200];
    try (FarEnd farEnd = workshop.farEnd(115_200, "silent");
        Bus bus =
            Bus.builder(SerialTransport.of(farEnd.port(), 115_200))
                .replyTimeout(timeout)
                .retries(0)
                .open()) {
      long deadline = timeout.plus(bus.settings().wireTime(8 + 21)).toNanos();
      for (int i = 0; i < late.length; i++) {
        long start = System.nanoTime();
        try {
          throw new IOException(
              "the silent far end answered "
                  + ModbusClient.of(bus, 1 + i).readInputRegisters(0, 8));
        } catch (NoReplyException expected) {
          late[i] = (System.nanoTime() - start - deadline) / 1e6;
        }
      }
    }
    Report.table(
        "A 20 ms reply timeout", List.of("Calls", "Median past the deadline (ms)", "Worst (ms)"));
    Report.row(
        List.of(
            late.length,
            Report.number(Report.median(late), 2),
            Report.number(Arrays.stream(late).max().orElseThrow(), 2)));
  }
}
