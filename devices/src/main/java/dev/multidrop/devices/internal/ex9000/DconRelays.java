package dev.multidrop.devices.internal.ex9000;

import dev.multidrop.core.BusException;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.dcon.DconCodec;
import dev.multidrop.dcon.DconCommand;
import dev.multidrop.dcon.ReplyShape;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.ex9000.ChannelSet;
import java.util.Optional;

/** The EX-9067D and EX-9066D on DCON. */
public final class DconRelays extends BaseDconModule implements Ex9067D.Dcon {
  static final String LABEL = "EX-9067D";
  static final int RELAYS = 7;

  /** The manual allows 6 characters, and then sets 7. */
  private static final int LONGEST_NAME = 7;

  /**
   * Neither this reply nor that of {@code @AA} has an address. But that one looks just like an
   * analog value in hex, while this one has four fixed digits and a length that no polled value
   * has.
   */
  private static final DconCommand<ChannelSet> READ =
      DconCommand.read("$AA6", ReplyShape.unaddressed('!', 6, 6), DconRelays::parseRelays);

  private static final DconCommand<Optional<ChannelSet>> TAKE_SAMPLE =
      DconCommand.read("$AA4", ReplyShape.unaddressed('!', 7, 7), DconRelays::parseSample)
          .neverRepeated();
  private static final DconCommand<ChannelSet> READ_SAFE_VALUE = readStored("~AA4S");
  private static final DconCommand<ChannelSet> READ_POWER_ON_VALUE = readStored("~AA4P");

  /** Creates the facade. Nothing is sent. */
  public DconRelays(DconClient client) {
    super(client, LABEL, LONGEST_NAME);
  }

  private static DconCommand<ChannelSet> readStored(String text) {
    return DconCommand.read(text, ReplyShape.addressed('!', 2, 4), DconRelays::parseRelays);
  }

  /** Parses a hex byte followed by any number of zero bytes. */
  private static ChannelSet parseRelays(String data) {
    if (data.length() % 2 != 0 || !data.chars().skip(2).allMatch(c -> c == '0')) {
      throw new IllegalArgumentException(
          '"' + data + "\" is not a byte of relay states followed by zeros. Check the model");
    }
    return Channels.within(DconCodec.parseHex(data.substring(0, 2)), RELAYS);
  }

  private static Optional<ChannelSet> parseSample(String data) {
    ChannelSet on = parseRelays(data.substring(1));
    return Replies.flag(data, 0) ? Optional.of(on) : Optional.empty();
  }

  @Override
  public int channelCount() {
    return RELAYS;
  }

  @Override
  public void set(int channel, boolean on) throws BusException {
    connection.execute(
        DconCommand.output("#AA1" + Channels.check(channel, RELAYS) + (on ? "01" : "00")));
  }

  @Override
  public void setAll(ChannelSet on) throws BusException {
    connection.execute(
        DconCommand.output("@AA" + DconCodec.hex(Channels.check(on, RELAYS).mask())));
  }

  @Override
  public boolean isOn(int channel) throws BusException {
    Channels.check(channel, RELAYS);
    return readAll().contains(channel);
  }

  @Override
  public ChannelSet readAll() throws BusException {
    return connection.execute(READ);
  }

  @Override
  public ChannelSet safeValue() throws BusException {
    return connection.execute(READ_SAFE_VALUE);
  }

  @Override
  public ChannelSet powerOnValue() throws BusException {
    return connection.execute(READ_POWER_ON_VALUE);
  }

  @Override
  public void captureSafeValue() throws BusException {
    connection.execute(DconCommand.write("~AA5S").neverRepeated());
  }

  @Override
  public void capturePowerOnValue() throws BusException {
    connection.execute(DconCommand.write("~AA5P").neverRepeated());
  }

  @Override
  public Optional<ChannelSet> takeHeldSample() throws BusException {
    return Replies.heldSample(connection, TAKE_SAMPLE);
  }
}
