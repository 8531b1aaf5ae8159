package dev.multidrop.examples.simulate;

import dev.multidrop.examples.cli.Example;
import dev.multidrop.examples.cli.Session;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The hands of a person at the panel that {@code simulate --new} serves. */
@Command(
    name = "panel",
    description = "Connects, switches and power-cycles the devices of simulate --new.")
public final class OperatePanel extends Example {
  @Parameters(
      paramLabel = "ACTION",
      description =
          "connect, disconnect, init-on, init-off or power-cycle, and the names of devices; or baud"
              + " and a rate. Without an action, lists the devices.")
  private List<String> words = new ArrayList<>();

  @Option(
      names = "--panel-port",
      paramLabel = "PORT",
      description = "That of simulate (default: ${DEFAULT-VALUE}).")
  private int port = PanelPort.USUAL;

  @Override
  protected void run(Session session) throws IOException {
    PanelPort.ask(port, words).forEach(session.out()::println);
  }
}
