package dev.multidrop.devices.ex9000;

import dev.multidrop.core.internal.Check;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Some of a module's channels, such as the relays that are on or the inputs that are enabled.
 *
 * @param mask 0x00 to 0xFF; bit 0 stands for channel 0
 */
public record ChannelSet(int mask) {
  /** No channel. */
  public static final ChannelSet NONE = new ChannelSet(0);

  /**
   * Creates a set from its bits.
   *
   * @param mask 0x00 to 0xFF
   */
  public ChannelSet {
    Check.range("channel mask", mask, 0, 0xFF);
  }

  /**
   * {@return the set of these channels}
   *
   * @param channels each 0 to 7
   */
  public static ChannelSet of(int... channels) {
    int mask = 0;
    for (int channel : channels) {
      mask |= bit(channel);
    }
    return new ChannelSet(mask);
  }

  /**
   * {@return whether a channel is in this set}
   *
   * @param channel 0 to 7
   */
  public boolean contains(int channel) {
    return (mask & bit(channel)) != 0;
  }

  /**
   * {@return this set with one channel put in or taken out}
   *
   * @param channel 0 to 7
   * @param included whether the result has it
   */
  public ChannelSet with(int channel, boolean included) {
    return new ChannelSet(included ? mask | bit(channel) : mask & ~bit(channel));
  }

  /** {@return whether this set has no channel} */
  public boolean isEmpty() {
    return mask == 0;
  }

  /** {@return the channels in rising order, as an immutable list} */
  public List<Integer> toList() {
    return IntStream.range(0, 8).filter(this::contains).boxed().toList();
  }

  private static int bit(int channel) {
    return 1 << Check.range("channel", channel, 0, 7);
  }

  /** {@return text such as {@code [1, 3, 5]}} */
  @Override
  public String toString() {
    return toList().toString();
  }
}
