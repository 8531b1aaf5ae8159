package dev.multidrop.dcon;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.OutputIgnoredException;
import dev.multidrop.core.spi.Ack;
import dev.multidrop.core.spi.Repeat;
import java.util.function.Function;

/**
 * A DCON command as an immutable value, for whichever module it is sent to. Its text is written as
 * the manuals write it, with {@code AA} where the address goes: {@code "$AA2"}, {@code "#AA1001"}.
 * {@link DconCommands} has those that all modules share.
 *
 * @param <T> what the reply decodes to
 */
public final class DconCommand<T> {
  /** Which replies a command can get, besides a refusal. */
  enum Kind {
    SHAPED,
    OUTPUT,
    RAW
  }

  /** The command gives the module no new address. */
  private static final int SAME_ADDRESS = -1;

  private static final ReplyShape NO_DATA = ReplyShape.addressed('!', 0, 0);

  final String text;
  final Kind kind;
  final ReplyShape shape;
  final Function<String, T> parser;
  final Repeat repeat;
  final String refusalHint;
  final int newAddress;

  private DconCommand(
      String text,
      Kind kind,
      ReplyShape shape,
      Function<String, T> parser,
      Repeat repeat,
      String refusalHint,
      int newAddress) {
    this.text = text;
    this.kind = kind;
    this.shape = requireNonNull(shape, "shape");
    this.parser = requireNonNull(parser, "parser");
    this.repeat = repeat;
    this.refusalHint = requireNonNull(refusalHint, "hint");
    this.newAddress = newAddress;
  }

  private static <T> DconCommand<T> of(
      String text, Kind kind, ReplyShape shape, Function<String, T> parser, Repeat repeat) {
    Text.checkLine("a command", text, Text.LONGEST_LINE - 2);
    if (!Text.isCommandLead(text.charAt(0)) || !text.startsWith("AA", 1)) {
      throw new IllegalArgumentException(
          "a command starts with one of $ # % @ ~ ^ and then the letters AA, which stand for the"
              + " address, as in $AA2; but it is "
              + text);
    }
    String hint = "the command or a parameter is invalid for this module";
    return new DconCommand<>(text, kind, shape, parser, repeat, hint, SAME_ADDRESS);
  }

  /**
   * {@return a command that reads and changes nothing, so that it may be retried}
   *
   * @param text such as {@code "$AA6"}
   * @param shape the normal reply
   * @param parser a pure function of the reply's data, in the case in which it was sent. It throws
   *     {@link IllegalArgumentException} with the reason if the data does not fit.
   * @param <T> what the reply decodes to
   */
  public static <T> DconCommand<T> read(String text, ReplyShape shape, Function<String, T> parser) {
    return of(text, Kind.SHAPED, shape, parser, Repeat.SAFE);
  }

  /**
   * {@return a command that changes a setting and is answered {@code !AA}}
   *
   * @param text such as {@code "$AA52A"}
   */
  public static DconCommand<Ack> write(String text) {
    return of(text, Kind.SHAPED, NO_DATA, data -> Ack.DONE, Repeat.ON_REQUEST);
  }

  /**
   * {@return a command that switches outputs} It is answered {@code >} when done, {@code ?} when
   * invalid, and {@code !} when ignored, which throws {@link OutputIgnoredException}.
   *
   * @param text such as {@code "#AA1001"}
   */
  public static DconCommand<Ack> output(String text) {
    return of(
        text, Kind.OUTPUT, ReplyShape.unaddressed('>', 0, 0), data -> Ack.DONE, Repeat.ON_REQUEST);
  }

  /**
   * {@return a command whose effect and reply are unknown} It is never retried. Its result is the
   * first line that starts with {@code !} or {@code >}, whole but for checksum and CR. Nothing in
   * that line is checked, not even an address.
   *
   * @param text such as {@code "$AAL0"}
   */
  public static DconCommand<String> raw(String text) {
    return of(text, Kind.RAW, NO_DATA, line -> line, Repeat.NEVER);
  }

  /** {@return this command, never to be sent twice: it clears a flag or triggers something} */
  public DconCommand<T> neverRepeated() {
    return new DconCommand<>(text, kind, shape, parser, Repeat.NEVER, refusalHint, newAddress);
  }

  /**
   * {@return this command with its own explanation of a refusal}
   *
   * @param hint a clause for the error message, such as {@code "calibration is not enabled"}
   */
  public DconCommand<T> withRefusalHint(String hint) {
    return new DconCommand<>(text, kind, shape, parser, repeat, hint, newAddress);
  }

  /** Returns this command with a normal reply that may also carry the module's new address. */
  DconCommand<T> alsoAnsweredFrom(int address) {
    return new DconCommand<>(text, kind, shape, parser, repeat, refusalHint, address);
  }

  /** Returns the line to send, without checksum and CR. */
  String textFor(int address) {
    return text.charAt(0) + Text.hex(address) + text.substring(3);
  }

  /** {@return the command's text, with {@code AA} for the address} */
  @Override
  public String toString() {
    return text;
  }
}
