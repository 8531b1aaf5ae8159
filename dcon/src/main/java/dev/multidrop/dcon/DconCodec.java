package dev.multidrop.dcon;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.internal.Check;
import dev.multidrop.core.spi.Exchange;
import dev.multidrop.core.spi.Framing;
import dev.multidrop.core.spi.Verdict;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Turns DCON lines into frames and back, for a master and for a module. No I/O. */
public final class DconCodec {
  /** What all DCON frames have in common. */
  public static final Framing FRAMING = DconFraming.INSTANCE;

  private static final List<DeviceId> DEVICES =
      IntStream.range(0, 256).mapToObj(address -> new DeviceId("DCON", Text.hex(address))).toList();

  private DconCodec() {}

  /**
   * {@return a module's name in statistics and errors}
   *
   * @param address 0x00 to 0xFF
   */
  public static DeviceId deviceId(int address) {
    return DEVICES.get(Text.checkAddress(address));
  }

  /**
   * {@return the frame of a command or reply: its text, the checksum if on, and CR}
   *
   * @param line printable ASCII, such as {@code "$012"}
   * @param checksum whether to add one
   */
  public static Bytes encode(String line, Checksum checksum) {
    Text.checkLine("a DCON line", line, Text.LONGEST_LINE - checksum.length());
    return Bytes.ascii(checksum.appendTo(line) + '\r');
  }

  /**
   * Decodes exactly one frame, of a command or a reply.
   *
   * @param frame text, the checksum if on, and CR
   * @param checksum whether it must have one
   * @return the text; empty if the frame is no printable line or its checksum is wrong
   */
  public static Optional<String> decode(Bytes frame, Checksum checksum) {
    int length = frame.length() - 1;
    if (length < 1 || length > Text.LONGEST_LINE || frame.get(length) != '\r') {
      return Optional.empty();
    }
    String line = frame.slice(0, length).toText();
    return Optional.ofNullable(Text.isPrintable(line) ? checksum.strip(line) : null);
  }

  /**
   * {@return a command's frame and the judge of its reply}
   *
   * @param address 0x00 to 0xFF
   * @param checksum the module's setting
   * @param command the command
   * @param <T> what the reply decodes to
   */
  public static <T> Exchange<T> exchange(int address, Checksum checksum, DconCommand<T> command) {
    return new DconExchange<>(Text.checkAddress(address), checksum, command);
  }

  /**
   * Tells whether bytes begin with a command, as a module must.
   *
   * @param bytes at least one byte
   * @return {@code Reply} with the whole frame, {@code NeedMore}, or {@code Noise}
   */
  public static Verdict<Bytes> findCommand(Bytes bytes) {
    if (!Text.isCommandLead(bytes.get(0))) {
      return new Verdict.Noise<>();
    }
    for (int i = 1; i < bytes.length(); i++) {
      if (bytes.get(i) == '\r' && i >= 3) {
        return new Verdict.Reply<>(i + 1, bytes.slice(0, i + 1));
      }
      if (!Text.isPrintable(bytes.get(i)) || i >= Text.LONGEST_LINE) {
        return new Verdict.Noise<>();
      }
    }
    return new Verdict.NeedMore<>();
  }

  /**
   * {@return a byte as two upper-case hex digits, for a command's text}
   *
   * @param value 0 to 255
   */
  public static String hex(int value) {
    return Text.hex(Check.range("a byte", value, 0, 0xFF));
  }

  /**
   * {@return the number that hex digits of either case spell, for a reply's parser}
   *
   * @param digits 1 to 8 of them, with no sign
   * @throws IllegalArgumentException if they are anything else
   */
  public static int parseHex(String digits) {
    if (digits.isEmpty()
        || digits.length() > 8
        || !digits.chars().allMatch(HexFormat::isHexDigit)) {
      throw new IllegalArgumentException('"' + digits + "\" is not a hex number");
    }
    return HexFormat.fromHexDigits(digits);
  }
}
