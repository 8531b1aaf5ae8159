package dev.multidrop.examples.monitor;

import dev.multidrop.core.Bus;
import dev.multidrop.core.poll.Poller;
import dev.multidrop.devices.scan.FoundDevice;
import dev.multidrop.examples.cli.Endpoint;
import dev.multidrop.examples.cli.Example;
import dev.multidrop.examples.cli.Finder;
import dev.multidrop.examples.cli.Screen;
import dev.multidrop.examples.cli.Session;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Polls whatever a scan identifies. */
@Command(
    name = "monitor",
    description = "Scans a line, then shows the values of all that it identified. It only reads.")
public final class Monitor extends Example {
  @Mixin private Endpoint endpoint = new Endpoint(100);
  @Mixin private Finder finder = new Finder();

  @Option(
      names = "--count",
      paramLabel = "N",
      description = "Stop after N samples of each device (default: never).")
  private long count = Long.MAX_VALUE;

  @Option(
      names = "--period",
      paramLabel = "MS",
      description = "Time between samples (default: ${DEFAULT-VALUE}).")
  private int periodMillis = 1000;

  @Option(names = "--csv", description = "Print CSV in UTF-8, one row per channel and sample.")
  private boolean csv;

  @Override
  protected void run(Session session) throws IOException, InterruptedException {
    if (count < 1 || periodMillis < 1) {
      throw new IllegalArgumentException("--count and --period must be at least 1");
    }
    Duration period = Duration.ofMillis(periodMillis);
    PrintWriter out = session.out();
    Optional<Screen> screen = session.screen().filter(terminal -> !csv);
    try (Bus bus = finder.open(endpoint.builder(session));
        Poller poller = Poller.start(bus)) {
      List<Watch> watches = new ArrayList<>();
      for (FoundDevice found : finder.scan(bus, session)) {
        found
            .facade(bus)
            .ifPresentOrElse(
                device -> watches.add(new Watch(found, device, poller, period)),
                () -> session.err().println("Leaving out " + found));
      }
      if (watches.isEmpty()) {
        throw new IOException("No device was identified. Use read for other Modbus devices.");
      }
      View view =
          csv ? View.csv(out) : screen.map(on -> View.inPlace(out, on)).orElse(View.list(out));
      // On a terminal, a failure is shown in the device's place.
      Consumer<String> onFailure = screen.isPresent() ? cause -> {} : session.err()::println;
      for (long sample = 0; sample < count && !out.checkError(); sample++) {
        List<Grid.Section> devices = new ArrayList<>();
        for (Watch watch : watches) {
          devices.add(watch.next(bus.clock(), onFailure));
        }
        view.show(devices, sample);
        if (watches.stream().allMatch(Watch::isFailing)) {
          bus.clock().sleep(period);
        }
      }
    }
  }
}
