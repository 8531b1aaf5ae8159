package dev.multidrop.examples;

import dev.multidrop.core.Bytes;
import dev.multidrop.examples.cli.Screen;
import dev.multidrop.testkit.SimulatedLine;
import java.util.List;
import java.util.Optional;

/** A line on a manual clock, which commands reach as the endpoint sim. */
abstract class OnASimulatedLine {
  final SimulatedLine line = SimulatedLine.withManualClock();

  /** Runs a command line, with the endpoint put in after its first word. */
  Run run(String commandLine) {
    return run(commandLine, "", Optional.empty());
  }

  Run run(String commandLine, String input, Optional<Screen> screen) {
    return Run.of(commandLine.replaceFirst("^\\S+", "$0 sim"), input, screen, settings -> line);
  }

  List<String> requests() {
    return line.traffic().requests().stream().map(Bytes::toString).toList();
  }
}
