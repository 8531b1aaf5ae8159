package dev.multidrop.dcon;

import dev.multidrop.core.internal.Check;
import dev.multidrop.core.spi.Ack;

/** The commands that DCON modules have in common. */
public final class DconCommands {
  private static final ReplyShape TEXT = ReplyShape.addressed('!', 1, 32);

  private DconCommands() {}

  /**
   * {@return {@code $AA2}, which reads the configuration}
   *
   * @param address the module that it will be sent to. At 00 the reply may carry any address, for a
   *     module in INIT mode may give its stored one.
   */
  public static DconCommand<DconConfiguration> readConfiguration(int address) {
    if (Text.checkAddress(address) == 0) {
      return DconCommand.read(
          "$AA2", ReplyShape.unaddressed('!', 8, 8), DconCommands::configuration);
    }
    return DconCommand.read(
        "$AA2", ReplyShape.addressed('!', 6, 6), data -> configuration(Text.hex(address) + data));
  }

  private static DconConfiguration configuration(String digits) {
    int all = DconCodec.parseHex(digits);
    return new DconConfiguration(all >>> 24, all >> 16 & 0xFF, all >> 8 & 0xFF, all & 0xFF);
  }

  /**
   * {@return {@code %AANNTTCCFF}, which sets the configuration} The reply is taken from the old
   * address and from the new one, for the manuals show both. It is never retried.
   *
   * @param wanted all four bytes
   */
  public static DconCommand<Ack> writeConfiguration(DconConfiguration wanted) {
    return DconCommand.write(
            "%AA"
                + Text.hex(wanted.address())
                + Text.hex(wanted.typeCode())
                + Text.hex(wanted.baudCode())
                + Text.hex(wanted.formatCode()))
        .alsoAnsweredFrom(wanted.address())
        .neverRepeated()
        .withRefusalHint(
            "a code is invalid, or the module is not in INIT mode. Baud rate and checksum change"
                + " only in INIT mode, and take effect at the next power-on");
  }

  /** {@return {@code $AAM}, which reads the module's name} */
  public static DconCommand<String> readName() {
    return DconCommand.read("$AAM", TEXT, name -> name);
  }

  /**
   * {@return {@code ~AAO}, which sets the module's name}
   *
   * @param name printable ASCII without {@code !}, {@code >} and {@code ?}, which start replies
   * @param maxLength the most characters that the model stores, up to 32
   */
  public static DconCommand<Ack> writeName(String name, int maxLength) {
    Text.checkLine("a name", name, Check.range("longest name", maxLength, 1, TEXT.maxLength));
    if (name.chars().anyMatch(Text::isReplyLead)) {
      throw new IllegalArgumentException(
          "a name cannot hold !, > or ?, which start replies; but it is " + name);
    }
    return DconCommand.write("~AAO" + name);
  }

  /** {@return {@code $AAF}, which reads the firmware version} */
  public static DconCommand<String> readFirmware() {
    return DconCommand.read("$AAF", TEXT, version -> version);
  }
}
