package dev.multidrop.devices.internal.ex9000;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.internal.Check;
import dev.multidrop.devices.ex9000.ChannelSet;

/** Checks of channel arguments against a model's channel count. */
final class Channels {
  private Channels() {}

  static int check(int channel, int count) {
    return Check.range("channel", channel, 0, count - 1);
  }

  static ChannelSet check(ChannelSet channels, int count) {
    requireNonNull(channels, "channels").toList().forEach(channel -> check(channel, count));
    return channels;
  }

  /** Returns the channels of a mask from a module, without the bits that stand for none. */
  static ChannelSet within(int mask, int count) {
    return new ChannelSet(mask & ((1 << count) - 1));
  }
}
