package dev.multidrop.core.poll;

import dev.multidrop.core.DeviceId;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.poll.DeviceHealth.State;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The health of each device that is being polled. The schedule's lock guards it. */
final class HealthTable {
  private static final class Row {
    final Set<Poll<?>> polls = new HashSet<>();
    final Set<Poll<?>> failing = new HashSet<>();
    State state = State.GOOD;
    Instant since;
    @Nullable Exception lastError;

    Row(Instant since) {
      this.since = since;
    }
  }

  private final Map<DeviceId, Row> rows = new LinkedHashMap<>();
  private final LineClock clock;
  private final Outages outages;
  private boolean stopped;

  HealthTable(LineClock clock, Outages outages) {
    this.clock = clock;
    this.outages = outages;
  }

  /** Notes how a poll's cycle ended: with a result if {@code error} is null. */
  void note(Poll<?> poll, @Nullable Exception error) {
    if (poll.isCancelled()) {
      return;
    }
    if (error == null && poll.mayBeFailing) {
      poll.mayBeFailing = false;
      rows.forEach(
          (device, row) -> {
            row.failing.remove(poll);
            refresh(device);
          });
    }
    DeviceId device = poll.device;
    if (device == null) {
      return;
    }
    Row row = rows.computeIfAbsent(device, unused -> new Row(clock.instant()));
    row.polls.add(poll);
    if (error != null) {
      poll.mayBeFailing = true;
      row.failing.add(poll);
      row.lastError = error;
    }
    refresh(device);
  }

  /** Works out a device's state anew, after its polls or its outage have changed. */
  void refresh(DeviceId device) {
    Row row = rows.get(device);
    if (row == null) {
      return;
    }
    State answering = row.failing.isEmpty() && !stopped ? State.GOOD : State.FAILING;
    State state = outages.isOffline(device) ? State.OFFLINE : answering;
    if (state != row.state) {
      row.state = state;
      row.since = clock.instant();
    }
  }

  void forget(Poll<?> poll) {
    for (Row row : rows.values()) {
      row.polls.remove(poll);
      row.failing.remove(poll);
    }
    rows.values().removeIf(row -> row.polls.isEmpty());
    rows.keySet().forEach(this::refresh);
  }

  /** Notes that no poll will run again, so that no device goes on looking good. */
  void stop(Exception reason) {
    stopped = true;
    rows.forEach(
        (device, row) -> {
          if (row.state == State.GOOD) {
            row.lastError = reason;
          }
          refresh(device);
        });
  }

  Map<DeviceId, DeviceHealth> snapshot() {
    Map<DeviceId, DeviceHealth> copy = new LinkedHashMap<>();
    rows.forEach(
        (device, row) -> copy.put(device, new DeviceHealth(row.state, row.since, row.lastError)));
    return Collections.unmodifiableMap(copy);
  }
}
