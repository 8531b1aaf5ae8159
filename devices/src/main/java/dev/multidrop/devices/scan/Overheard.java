package dev.multidrop.devices.scan;

import dev.multidrop.core.Bus;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.DeviceStatistics;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;

/** Words what a bus has counted during a scan besides the replies that it waited for. */
final class Overheard {
  private final Bus bus;
  private final Map<DeviceId, DeviceStatistics> before;

  Overheard(Bus bus) {
    this.bus = bus;
    before = bus.statistics();
  }

  /** Returns the devices that have answered, but never in time. */
  List<DeviceId> onlyLate(List<FoundDevice> found) {
    List<DeviceId> late = devicesWithMore(DeviceStatistics::lateReplies);
    found.forEach(device -> late.remove(device.id()));
    return late;
  }

  List<String> sentences(List<FoundDevice> found) {
    String at = "At " + bus.settings() + ", ";
    List<String> sentences = new ArrayList<>();
    for (DeviceId late : onlyLate(found)) {
      sentences.add(
          at
              + late
              + " answered, but after the reply timeout. Scan with a longer timeout, such as 500 ms.");
    }
    if (!devicesWithMore(DeviceStatistics::foreignRequests).isEmpty()) {
      sentences.add(at + "a second master was sending requests. A line can have only one.");
    }
    List<DeviceId> foreign = devicesWithMore(DeviceStatistics::foreignFrames);
    if (!foreign.isEmpty()) {
      sentences.add(
          at
              + "sound frames came that answered nothing, first while "
              + foreign.get(0)
              + " was asked. A device may be very slow, or answer with another address.");
    }
    if (!devicesWithMore(DeviceStatistics::noiseBytes).isEmpty()
        && found.stream().noneMatch(FoundDevice::isLikelyAddressClash)) {
      sentences.add(
          at
              + "bytes came that made no frame. Suspect another baud rate, parity or framing, or noise.");
    }
    return sentences;
  }

  private List<DeviceId> devicesWithMore(ToLongFunction<DeviceStatistics> counter) {
    List<DeviceId> devices = new ArrayList<>();
    bus.statistics()
        .forEach(
            (device, now) -> {
              DeviceStatistics then = before.get(device);
              if (counter.applyAsLong(now) > (then == null ? 0 : counter.applyAsLong(then))) {
                devices.add(device);
              }
            });
    return devices;
  }
}
