package dev.multidrop.core.engine;

import dev.multidrop.core.Echo;

/** What the bus has been told, or has learnt, about the adapter's echo. */
final class EchoMemory {
  /** A false "no echo" could report a write to a dead device as done, so unlearning is slow. */
  private static final int REPLIES_TO_UNLEARN = 3;

  private final Echo setting;
  private Echo known;
  private int repliesWithoutEcho;

  EchoMemory(Echo setting) {
    this.setting = setting;
    known = setting;
  }

  boolean isRuledOut() {
    return setting == Echo.OFF;
  }

  boolean isPresent() {
    return known == Echo.ON;
  }

  boolean isAbsent() {
    return known == Echo.OFF;
  }

  void sawEcho() {
    repliesWithoutEcho = 0;
    if (setting == Echo.AUTO) {
      known = Echo.ON;
    }
  }

  void sawReplyWithoutEcho() {
    if (setting == Echo.AUTO && (!isPresent() || ++repliesWithoutEcho >= REPLIES_TO_UNLEARN)) {
      known = Echo.OFF;
    }
  }

  /** Another adapter may have been plugged in. */
  void adapterMayHaveChanged() {
    if (isAbsent()) {
      known = setting;
    }
  }
}
