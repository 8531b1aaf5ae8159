package dev.multidrop.core.engine;

import dev.multidrop.core.DeviceId;
import dev.multidrop.core.DeviceStatistics;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** The statistics of every device on a bus. Safe from any thread. */
public final class Counters {
  private final Map<DeviceId, Device> devices = new LinkedHashMap<>();

  Counters() {}

  synchronized Device of(DeviceId id) {
    return devices.computeIfAbsent(id, unused -> new Device());
  }

  /** Returns every device's counters as they are now. */
  public synchronized Map<DeviceId, DeviceStatistics> snapshot() {
    Map<DeviceId, DeviceStatistics> all = new LinkedHashMap<>();
    devices.forEach((id, device) -> all.put(id, device.snapshot()));
    return Collections.unmodifiableMap(all);
  }

  /** Returns one device's counters as they are now. */
  public synchronized DeviceStatistics snapshot(DeviceId id) {
    Device device = devices.get(id);
    return (device != null ? device : new Device()).snapshot();
  }

  private record Totals(
      long requests,
      long retries,
      long timeouts,
      long damagedReplies,
      long refusals,
      long lateReplies,
      long foreignFrames,
      long noiseBytes,
      Duration meanLatency,
      Duration maxLatency)
      implements DeviceStatistics {}

  static final class Device {
    private long requests;
    private long retries;
    private long timeouts;
    private long damaged;
    private long refusals;
    private long late;
    private long foreign;
    private long noise;
    private long answers;
    private long totalLatency;
    private long maxLatency;

    synchronized void count(Send<?> send) {
      if (send.sent) {
        requests++;
        retries += send.sentBefore ? 1 : 0;
      }
      switch (send.outcome) {
        case NO_REPLY -> timeouts++;
        case DAMAGED -> damaged++;
        case REFUSED -> refusals++;
        default -> {}
      }
      if (send.answer != null) {
        answers++;
        totalLatency += send.duration();
        maxLatency = Math.max(maxLatency, send.duration());
      }
    }

    synchronized void lateReply() {
      late++;
    }

    synchronized void foreignFrame() {
      foreign++;
    }

    synchronized void noise(int bytes) {
      noise += bytes;
    }

    synchronized DeviceStatistics snapshot() {
      return new Totals(
          requests,
          retries,
          timeouts,
          damaged,
          refusals,
          late,
          foreign,
          noise,
          Duration.ofNanos(totalLatency / Math.max(1, answers)),
          Duration.ofNanos(maxLatency));
    }
  }
}
