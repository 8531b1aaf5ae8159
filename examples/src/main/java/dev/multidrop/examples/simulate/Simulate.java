package dev.multidrop.examples;

import dev.multidrop.core.LineSettings;
import dev.multidrop.testkit.LineServer;
import dev.multidrop.testkit.SimulatedLine;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.time.Duration;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Serves the simulated plant to other programs. */
@Command(
    name = "simulate",
    description = {
      "Serves the simulated plant until it is stopped.",
      "DCON: EX-9017 at 01, EX-9033P at 02. Modbus RTU: EX-9067D at 3, MMC at 4, a register map at 17."
    })
final class Simulate extends Example {
  @Parameters(
      arity = "0..1",
      paramLabel = "ENDPOINT",
      description = "A serial port, or tcp://127.0.0.1:port.")
  private String endpoint = "";

  @Option(
      names = "--port",
      description =
          "The loopback port if no ENDPOINT is given; 0 for any free one (default: ${DEFAULT-VALUE}).")
  private int port = 5020;

  @Option(names = "--baud", description = "The line's baud rate (default: ${DEFAULT-VALUE}).")
  private int baud = 9600;

  @Override
  void run(PrintWriter out, PrintWriter err) throws IOException, InterruptedException {
    SimulatedLine line = Plant.on(SimulatedLine.withRealClock(LineSettings.of(baud)));
    boolean serial = !endpoint.isEmpty() && !endpoint.contains("://");
    try (LineServer server = serial ? line.serveSerial(endpoint) : line.serveTcp(tcpPort())) {
      out.println(
          "Serving the simulated plant on "
              + (server instanceof LineServer.Tcp tcp ? tcp.transport() : endpoint));
      while (server.isRunning()) {
        line.clock().sleep(Duration.ofMillis(200));
      }
    }
    throw new IOException("The port has gone.");
  }

  private int tcpPort() {
    if (endpoint.isEmpty()) {
      return port;
    }
    URI uri = Endpoint.tcp(endpoint);
    if (!Set.of("127.0.0.1", "localhost").contains(uri.getHost())) {
      throw new IllegalArgumentException(
          "The plant is served on 127.0.0.1 only, not on " + uri.getHost());
    }
    return uri.getPort();
  }
}
