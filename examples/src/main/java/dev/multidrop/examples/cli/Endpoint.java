package dev.multidrop.examples;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.Parity;
import dev.multidrop.core.SerialTransport;
import dev.multidrop.core.TcpTransport;
import dev.multidrop.core.Transport;
import dev.multidrop.testkit.SimulatedLine;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Where the line is, as the command line gives it. */
final class Endpoint {
  @Parameters(
      paramLabel = "ENDPOINT",
      description = "A serial port, tcp://host:port, or sim for a simulated plant.")
  private String name = "";

  @Option(names = "--baud", description = "The line's baud rate (default: ${DEFAULT-VALUE}).")
  private int baud = 9600;

  @Option(names = "--parity", description = "${COMPLETION-CANDIDATES} (default: ${DEFAULT-VALUE}).")
  private Parity parity = Parity.NONE;

  @Option(
      names = "--stop-bits",
      paramLabel = "1|2",
      description = "The MMC is delivered with 2 (default: ${DEFAULT-VALUE}).")
  private int stopBits = 1;

  @Option(
      names = "--timeout",
      paramLabel = "MS",
      description = "How long a device may take to answer (default: ${DEFAULT-VALUE}).")
  private int timeoutMillis = 100;

  Bus open() throws BusException {
    return Bus.builder(transport()).replyTimeout(Duration.ofMillis(timeoutMillis)).open();
  }

  private Transport transport() {
    LineSettings settings = new LineSettings(baud, parity, stopBits);
    if (name.equals("sim")) {
      return Plant.on(SimulatedLine.withRealClock(settings));
    }
    if (name.contains("://") || name.matches("[^/]+:[0-9]+")) {
      URI server = tcp(name);
      return TcpTransport.of(server.getHost(), server.getPort(), settings);
    }
    return SerialTransport.of(name, settings);
  }

  static URI tcp(String text) {
    String usage = text + " is not of the form tcp://host:port";
    try {
      URI uri = new URI(text);
      if (!"tcp".equalsIgnoreCase(uri.getScheme()) || uri.getHost() == null || uri.getPort() < 0) {
        throw new IllegalArgumentException(usage);
      }
      return uri;
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(usage, e);
    }
  }
}
