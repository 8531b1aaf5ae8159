package dev.multidrop.examples.commissioning;

import dev.multidrop.core.SerialPortInfo;
import dev.multidrop.core.SerialTransport;
import dev.multidrop.examples.cli.Example;
import dev.multidrop.examples.cli.Session;
import dev.multidrop.examples.cli.Table;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Command;

/** Lists the serial ports. */
@Command(name = "ports", description = "Lists the serial ports, with their stable names.")
public final class Ports extends Example {
  @Override
  protected void run(Session session) throws IOException {
    print(SerialTransport.ports(), session.out(), session.err());
  }

  static void print(List<SerialPortInfo> ports, PrintWriter out, PrintWriter err) {
    Table table = new Table("PORT", "DESCRIPTION", "STABLE NAME");
    for (SerialPortInfo port : ports) {
      table.add(port.name(), port.description(), port.stableName().orElse("-"));
    }
    table.print(out);
    if (ports.isEmpty()) {
      err.println("No serial port was found. Plug the adapter in, or try the endpoint sim.");
    }
  }
}
