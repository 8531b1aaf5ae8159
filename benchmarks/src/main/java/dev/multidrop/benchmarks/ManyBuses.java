package dev.multidrop.benchmarks;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.TcpTransport;
import dev.multidrop.core.poll.Poll;
import dev.multidrop.core.poll.PollListener;
import dev.multidrop.core.poll.Poller;
import dev.multidrop.core.poll.Sample;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.LineServer;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.SimulatedLine;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/** Many buses over loopback TCP, each with its own poller, in a process with a small heap. */
public final class ManyBuses {
  private static final Duration PERIOD = Duration.ofMillis(100);
  private static final Duration WARM_UP = Duration.ofSeconds(20);
  private static final Duration RUN = Duration.ofSeconds(30);
  private static final LineSettings LINE = LineSettings.of(115_200);
  private static final Registers VALUES = Registers.of(0, 1, 2, 3, 4, 5, 6, 7);

  private ManyBuses() {}

  static void run() throws IOException, InterruptedException {
    Report.table(
        "Buses polled at 10 Hz, within -Xmx128m",
        List.of(
            "Buses",
            "Samples",
            "Missed or failed cycles",
            "CPU (% of a core)",
            "Live heap (MB)",
            "Threads"));
    SimulatedLine line = SimulatedLine.withRealClock(LINE);
    line.add(new RegisterMapDevice(1).setInputRegisters(0, VALUES));
    try (LineServer.Tcp server = line.serveTcp(0)) {
      for (int buses : new int[] {20, 200}) {
        double[] out =
            Workshop.numbersFrom(
                Workshop.java(
                    List.of("-Xmx128m"), ManyBuses.class, "" + server.port(), "" + buses));
        Report.row(
            List.of(
                buses,
                (long) out[0],
                (long) out[1],
                Report.number(out[2], 1),
                Report.number(out[3], 1),
                (long) out[4]));
      }
    }
  }

  /** The measured process. Takes PORT BUSES. */
  public static void main(String[] arguments) throws BusException, InterruptedException {
    AtomicLong samples = new AtomicLong();
    AtomicLong failures = new AtomicLong();
    List<Poll<Registers>> polls = new ArrayList<>();
    PollListener<Registers> listener =
        new PollListener<>() {
          @Override
          public void onSample(Sample<Registers> sample) {
            (sample.value().equals(VALUES) ? samples : failures).incrementAndGet();
          }

          @Override
          public void onFailure(Exception error, Instant time) {
            failures.incrementAndGet();
          }
        };
    for (int i = Integer.parseInt(arguments[1]); i > 0; i--) {
      Bus bus = Bus.open(TcpTransport.of("127.0.0.1", Integer.parseInt(arguments[0]), LINE));
      ModbusClient client = ModbusClient.of(bus, 1);
      polls.add(
          Poller.start(bus)
              .poll("registers", PERIOD, () -> client.readInputRegisters(0, 8), listener));
    }
    LongSupplier missed =
        () -> failures.get() + polls.stream().mapToLong(Poll::skippedCycles).sum();

    Thread.sleep(WARM_UP.toMillis());
    long missedBefore = missed.getAsLong();
    long cpu = ReadLoop.cpuNanos();
    samples.set(0);
    Thread.sleep(RUN.toMillis());
    String result =
        samples.get()
            + " "
            + (missed.getAsLong() - missedBefore)
            + " "
            + 100.0 * (ReadLoop.cpuNanos() - cpu) / RUN.toNanos();

    System.gc();
    long heap = Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    System.out.println(result + " " + heap / 1e6 + " " + Thread.activeCount());
    System.exit(0);
  }
}
