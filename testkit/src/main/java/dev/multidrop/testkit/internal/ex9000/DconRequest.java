package dev.multidrop.testkit.internal.ex9000;

import dev.multidrop.dcon.DconCodec;
import java.util.HexFormat;

/**
 * A DCON command as a module sees it.
 *
 * @param address the two digits that it was sent to, which its reply carries too
 * @param command the rest: {@code $0152A} is {@code $52A}
 */
public record DconRequest(String address, String command) {
  public static DconRequest of(String line) {
    return new DconRequest(line.substring(1, 3), line.charAt(0) + line.substring(3));
  }

  /** Returns this command, to be answered with another address. */
  public DconRequest answeredFrom(int replyAddress) {
    return new DconRequest(DconCodec.hex(replyAddress), command);
  }

  /** Tells whether the command has a syntax, in which {@code h} is an upper-case hex digit. */
  public boolean is(String syntax) {
    if (syntax.length() != command.length()) {
      return false;
    }
    for (int i = 0; i < syntax.length(); i++) {
      char c = command.charAt(i);
      if (syntax.charAt(i) == 'h' ? !isHexDigit(c) : syntax.charAt(i) != c) {
        return false;
      }
    }
    return true;
  }

  public static boolean isHexDigit(int c) {
    return (c >= '0' && c <= '9') || (c >= 'A' && c <= 'F');
  }

  public int digit(int index) {
    return HexFormat.fromHexDigit(command.charAt(index));
  }

  public int pair(int index) {
    return digit(index) << 4 | digit(index + 1);
  }

  public String done() {
    return "!" + address;
  }

  public String done(String data) {
    return "!" + address + data;
  }

  public String done(int value) {
    return done(DconCodec.hex(value));
  }

  public String refused() {
    return "?" + address;
  }
}
