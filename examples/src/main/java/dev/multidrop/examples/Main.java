package dev.multidrop.examples;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The command line of the examples. */
@Command(
    name = "examples/run",
    description = "Examples of Multidrop. Without a command, runs the demo.",
    mixinStandardHelpOptions = true,
    version = "Multidrop 0.2.0",
    scope = CommandLine.ScopeType.INHERIT,
    subcommands = {Demo.class, Scan.class, Monitor.class, Simulate.class, RunThermostat.class})
public final class Main {
  private Main() {}

  /** Exits with 0, with 1 if the line or a device fails, or with 2 for a wrong command line. */
  public static void main(String[] arguments) {
    System.setProperty("java.util.logging.SimpleFormatter.format", "%4$s: %5$s%6$s%n");
    // Files and pipes get UTF-8, whatever the locale. System.out would hide a closed pipe.
    Charset charset =
        Optional.ofNullable(System.console())
            .map(Console::charset)
            .filter(own -> !own.equals(US_ASCII))
            .orElse(UTF_8);
    PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), true, charset);
    System.exit(run(out, new PrintWriter(System.err, true, charset), arguments));
  }

  static int run(PrintWriter out, PrintWriter err, String... arguments) {
    return new CommandLine(new Main())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOut(out)
        .setErr(err)
        .setParameterExceptionHandler(
            (error, given) -> {
              err.println(error.getMessage());
              err.println(
                  "Try: " + error.getCommandLine().getCommandSpec().qualifiedName() + " --help");
              return 2;
            })
        .setExecutionExceptionHandler(
            (error, command, parsed) -> {
              if (!(error instanceof IOException || error instanceof IllegalArgumentException)) {
                throw error;
              }
              err.println(error.getMessage());
              return error instanceof IOException ? 1 : 2;
            })
        .execute(arguments.length == 0 ? new String[] {"demo"} : arguments);
  }
}
