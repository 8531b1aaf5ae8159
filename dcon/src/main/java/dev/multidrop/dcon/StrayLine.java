package dev.multidrop.dcon;

import dev.multidrop.core.Bytes;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Words a sound reply that came in place of the one asked for. */
final class StrayLine {
  private static final Pattern LINE = Pattern.compile("(?<![ -~])([!>?][ -~]*)\r");
  private static final Pattern ADDRESS = Pattern.compile("[!?](\\p{XDigit}{2}).*");

  private StrayLine() {}

  static Optional<String> describe(Bytes heard, int address, Checksum checksum, boolean addressed) {
    Matcher line = LINE.matcher(heard.toText());
    while (line.find()) {
      String text = checksum.strip(line.group(1));
      if (text != null) {
        return Optional.of(describe(text, Text.hex(address), addressed));
      }
    }
    return Optional.empty();
  }

  private static String describe(String text, String asked, boolean addressed) {
    Matcher sender = ADDRESS.matcher(text);
    boolean namesSender = sender.matches() && (addressed || text.charAt(0) == '?');
    if (namesSender && !sender.group(1).equalsIgnoreCase(asked)) {
      return "the sound reply "
          + text
          + " came from address "
          + sender.group(1).toUpperCase(Locale.ROOT)
          + ", not from "
          + asked
          + ". The module may have another address than it was asked at, as in INIT mode, or"
          + " another module has answered late";
    }
    return "the sound reply "
        + text
        + " came, which is not of the form that this command is answered in. The module may be"
        + " another model, or another module has answered late";
  }
}
