package dev.multidrop.core.poll;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.DeviceId;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Which devices are offline, and when each is probed next. The schedule's lock guards it. */
final class Outages {
  private static final int SILENT_CALLS_UNTIL_OFFLINE = 2;
  private static final long FIRST_PROBE_INTERVAL = Duration.ofSeconds(1).toNanos();

  private static final class Silence {
    int calls;
    long interval;
    long nextProbe;

    boolean isOffline() {
      return calls >= SILENT_CALLS_UNTIL_OFFLINE;
    }
  }

  private final Map<DeviceId, Silence> silences = new HashMap<>();
  private final long maxInterval;

  Outages(Duration maxInterval) {
    this.maxInterval = maxInterval.toNanos();
  }

  boolean isOffline(@Nullable DeviceId device) {
    Silence silence = silences.get(device);
    return silence != null && silence.isOffline();
  }

  /** Returns the earliest time at which the device may be polled. */
  long notBefore(@Nullable DeviceId device) {
    Silence silence = silences.get(device);
    return silence == null ? 0 : silence.nextProbe;
  }

  /** Books the next probe when one begins, so that it is booked however this one ends. */
  void probing(@Nullable DeviceId device, long now) {
    Silence silence = requireNonNull(silences.get(device));
    silence.interval = Math.min(maxInterval, 2 * silence.interval);
    silence.nextProbe = now + silence.interval;
  }

  /** Notes a call without a reply, and returns whether it takes the device offline. */
  boolean wasSilent(DeviceId device, long now) {
    Silence silence = silences.computeIfAbsent(device, unused -> new Silence());
    if (silence.isOffline()) {
      silence.nextProbe = now + silence.interval;
      return false;
    }
    silence.calls++;
    if (silence.isOffline()) {
      silence.interval = Math.min(maxInterval, FIRST_PROBE_INTERVAL);
      silence.nextProbe = now + silence.interval;
    }
    return silence.isOffline();
  }

  /** Notes a sign of life, and returns whether it brings the device back online. */
  boolean answered(DeviceId device) {
    Silence silence = silences.remove(device);
    return silence != null && silence.isOffline();
  }
}
