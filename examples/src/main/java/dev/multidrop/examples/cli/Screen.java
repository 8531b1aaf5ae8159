package dev.multidrop.examples.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.Console;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;

/** A terminal on which text can be redrawn in place. */
public interface Screen {
  /** How many characters fit. */
  record Size(int columns, int rows) {}

  /** Returns the size now, for a window can be resized. */
  Size size();

  /** Returns the terminal that standard output goes to, if any. */
  static Optional<Screen> ofThisProcess() {
    // NO_COLOR switches picocli's detection off, but says nothing against moving the cursor.
    boolean onlyColourless =
        System.getenv("NO_COLOR") != null && System.getenv("TERM") != null && isTerminal();
    boolean redraws = CommandLine.Help.Ansi.AUTO.enabled() || onlyColourless;
    return redraws && !"dumb".equals(System.getenv("TERM"))
        ? Optional.of(Screen::askStty)
        : Optional.empty();
  }

  @SuppressWarnings("SystemConsoleNull") // It is null without a terminal on Java 17.
  private static boolean isTerminal() {
    Console console = System.console();
    try {
      return console != null && (boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }

  private static Size askStty() {
    Size usual = new Size(80, 24);
    try {
      Process stty =
          new ProcessBuilder("stty", "size")
              .redirectInput(ProcessBuilder.Redirect.INHERIT)
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      try (InputStream answer = stty.getInputStream()) {
        Matcher size =
            Pattern.compile("([1-9]\\d*) ([1-9]\\d*)\\s*")
                .matcher(new String(answer.readAllBytes(), US_ASCII));
        return size.matches()
            ? new Size(Integer.parseInt(size.group(2)), Integer.parseInt(size.group(1)))
            : usual;
      }
    } catch (IOException noStty) {
      return usual;
    }
  }
}
