package dev.multidrop.devices.watchdog;

import dev.multidrop.core.Bus;
import dev.multidrop.core.internal.Times;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconCodec;
import dev.multidrop.devices.internal.ex9000.WatchdogDetails;
import dev.multidrop.modbus.internal.ModbusFraming;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Which frames feed a set of watchdogs, and how often they must be sent.
 *
 * @param feeders one watchdog for each frame
 */
record FeedPlan(List<WatchdogDetails> feeders, Duration interval) {
  private static final int DCON_FEED_LENGTH = 6;
  private static final int MODBUS_FEED_PDU = 5;

  /** A gateway waits for a reply to a feed, and meanwhile passes nothing else on. */
  private static final Duration GATEWAY_WAIT = Duration.ofMillis(100);

  private static final long TENTH = Duration.ofMillis(100).toNanos();

  /**
   * Plans the feeding, or throws if the bus could keep a feed waiting for longer than the timeout.
   */
  static FeedPlan of(Bus bus, List<WatchdogDetails> watchdogs, Duration timeout) {
    List<WatchdogDetails> feeders = new ArrayList<>();
    Set<Checksum> covered = new HashSet<>();
    long round = 0;
    for (WatchdogDetails watchdog : watchdogs) {
      if (watchdog.checksum().isEmpty()) {
        feeders.add(watchdog);
        round += modbusFeedTime(bus, watchdog).toNanos();
      } else if (covered.add(watchdog.checksum().get())) {
        feeders.add(watchdog);
        round +=
            bus.settings()
                .wireTime(DCON_FEED_LENGTH)
                .plus(bus.gap(DconCodec.FRAMING))
                .plus(bus.pauseAfterBroadcast(DconCodec.FRAMING))
                .toNanos();
      }
    }
    // A feed is late by at most the exchange on the line and the feeds ahead of it. What is left of
    // the timeout must hold two intervals, and feeding must not take more than half of the line.
    long delay = bus.longestExchange().toNanos() + round;
    long least = delay + 4 * round;
    if (timeout.toNanos() < least) {
      throw new IllegalArgumentException(
          "the watchdog time must be at least "
              + Times.text(Duration.ofNanos((least + TENTH - 1) / TENTH * TENTH))
              + " on this bus, where one exchange can take "
              + Times.text(bus.longestExchange())
              + ", but is "
              + Times.text(timeout)
              + ". Raise it, or lower the reply timeout");
    }
    // No reply confirms a feed, so send eight per timeout where that costs under a tenth of the
    // line.
    long slack = timeout.toNanos() - delay;
    return new FeedPlan(
        List.copyOf(feeders),
        Duration.ofNanos(Math.min(slack / 2, Math.max(slack / 8, 10 * round))));
  }

  private static Duration modbusFeedTime(Bus bus, WatchdogDetails watchdog) {
    ModbusFraming framing = ModbusFraming.of(bus);
    return bus.settings()
        .wireTime(framing.characters(MODBUS_FEED_PDU))
        .plus(bus.gap(watchdog.id(), framing))
        .plus(framing.isNumbered() ? GATEWAY_WAIT : Duration.ZERO);
  }
}
