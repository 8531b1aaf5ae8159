package dev.multidrop.testkit;

import static java.util.Objects.requireNonNullElse;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.internal.TextFiles;
import dev.multidrop.core.internal.TraceFormat;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a trace into its requests, each with what was received before the next. */
final class TraceFile {
  private static final int MOST_BYTES = 64 << 20;
  private static final String TIME = "\\d{1,9}(?:[.,]\\d{1,9})?";
  private static final Pattern HEADER = Pattern.compile("(?i)" + TraceFormat.NAME + " (\\d{1,9})");
  private static final Pattern EVENT =
      Pattern.compile("(?i)(" + TIME + ") ?([<>]|open\\b|lost$|closed$) ?(.*)");
  private static final Pattern UNTIL = Pattern.compile("(?i) until (" + TIME + ")$");

  private final Path file;
  private final List<RecordedExchange> exchanges = new ArrayList<>();
  private @Nullable LineSettings settings;
  private boolean begun;
  private int line;
  private long now;
  private long sentAt;
  private @Nullable RecordedExchange open;

  private TraceFile(Path file) {
    this.file = file;
  }

  static TraceFile read(Path file) throws IOException {
    TraceFile trace = new TraceFile(file);
    for (String text : TextFiles.readLines(file, MOST_BYTES)) {
      trace.line++;
      try {
        trace.take(text);
      } catch (IllegalArgumentException e) {
        throw trace.error(String.valueOf(e.getMessage()));
      }
    }
    if (trace.exchanges.isEmpty()) {
      throw trace.error("the file ends without a request, so there is nothing to replay");
    }
    return trace;
  }

  List<RecordedExchange> exchanges() {
    return exchanges;
  }

  /** Returns those of the first opening, or 9600 8N1 if the file has none. */
  LineSettings settings() {
    return requireNonNullElse(settings, LineSettings.of(9600));
  }

  private IOException error(String cause) {
    return TextFiles.errorAt(file, Math.max(1, line), cause);
  }

  private void take(String text) throws IOException {
    // A frame's text may hold a #, and a comment a quote: whichever comes first counts.
    String head = text.split("[#\"]", 2)[0];
    String tail = text.substring(head.length());
    String words = head.replaceAll("\\h+", " ").strip();
    if (words.isEmpty() && !tail.startsWith("\"")) {
      return;
    }
    Matcher header = HEADER.matcher(words);
    Matcher event = EVENT.matcher(words);
    if (header.matches()) {
      begin(Integer.parseInt(header.group(1)));
    } else if (!begun) {
      throw error(
          "a trace begins with the line '" + TraceFormat.NAME + " " + TraceFormat.VERSION + "'");
    } else if (!event.matches()) {
      throw error("expected a time in seconds, and then one of >, <, open, lost and closed");
    } else {
      advanceTo(event.group(1));
      switch (event.group(2).toLowerCase(Locale.ROOT)) {
        case ">" -> sent(bytes(event.group(3), tail));
        case "<" -> received(event.group(3), tail);
        case "open" -> settings = requireNonNullElse(settings, LineSettings.parse(event.group(3)));
        default -> open = null;
      }
    }
  }

  private void begin(int version) throws IOException {
    if (version != TraceFormat.VERSION) {
      throw error(
          "this trace has format "
              + version
              + ", and this version of Multidrop reads only format "
              + TraceFormat.VERSION);
    }
    begun = true;
    now = 0;
    open = null;
  }

  private void advanceTo(String seconds) throws IOException {
    long time = new BigDecimal(seconds.replace(',', '.')).movePointRight(9).longValueExact();
    if (time < now) {
      throw error("the time " + seconds + " is earlier than the one before it");
    }
    now = time;
  }

  private void sent(Bytes request) {
    open = new RecordedExchange(line, request, open != null && open.isNumbered());
    exchanges.add(open);
    sentAt = now;
  }

  private void received(String words, String tail) throws IOException {
    long first = now;
    Matcher until = UNTIL.matcher(words);
    boolean inPieces = until.find();
    Bytes bytes = bytes(inPieces ? words.substring(0, until.start()) : words, tail);
    if (inPieces) {
      advanceTo(until.group(1));
    }
    // A device speaks only when asked, so what came before any request is left out.
    if (open != null) {
      open.add(first - sentAt, now - sentAt, bytes);
    }
  }

  private Bytes bytes(String hex, String tail) throws IOException {
    for (String pair : hex.split(" ", -1)) {
      if (!pair.matches("\\p{XDigit}{2}")) {
        String shown = pair.length() > 20 ? pair.substring(0, 20) + "..." : pair;
        throw error(
            hex.isEmpty()
                ? "the bytes are missing"
                : "'" + shown + "' is not a byte of two hex digits");
      }
    }
    Bytes bytes = Bytes.hex(hex);
    String text = bytes.toString();
    if (tail.startsWith("\"") && !tail.regionMatches(true, 0, text, 0, text.length())) {
      throw error("the quoted text differs from the hex, which is " + text + "; mend or delete it");
    }
    return bytes;
  }
}
