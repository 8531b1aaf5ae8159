package dev.multidrop.examples;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command, with the streams that it prints to. */
abstract class Example implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  abstract void run(PrintWriter out, PrintWriter err) throws IOException, InterruptedException;

  @Override
  public final Integer call() throws IOException, InterruptedException {
    CommandLine command = requireNonNull(spec).commandLine();
    run(command.getOut(), command.getErr());
    return 0;
  }
}
