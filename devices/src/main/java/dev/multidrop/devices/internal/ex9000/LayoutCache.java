package dev.multidrop.devices.internal.ex9000;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bus;
import dev.multidrop.core.DeviceStatistics;
import dev.multidrop.dcon.DconClient;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The layouts of the analog modules on one bus, shared by all their facades so that none misses a
 * change made through another. Nothing in it refers to the bus, which can therefore be collected.
 */
final class LayoutCache {
  private static final Map<Bus, LayoutCache> BY_BUS =
      Collections.synchronizedMap(new WeakHashMap<>());

  /**
   * A layout, and when it was read.
   *
   * @param model for which model it was read
   * @param upsets the module's count of {@link #upsets} before reading began
   */
  record Entry(String model, Layout layout, long upsets) {}

  private final AtomicReferenceArray<@Nullable Entry> byAddress = new AtomicReferenceArray<>(256);

  private LayoutCache() {}

  static LayoutCache of(Bus bus) {
    return BY_BUS.computeIfAbsent(bus, unused -> new LayoutCache());
  }

  /**
   * Counts the events after which a module may have been replaced or set up anew, those that a
   * retry hid included. It only ever grows.
   */
  static long upsets(DconClient client) {
    DeviceStatistics counters = client.bus().statistics(client.id());
    return counters.timeouts() + counters.damagedReplies() + client.bus().linkLosses();
  }

  /** Returns the module's layout, or null if there is none or a reason to doubt it. */
  @Nullable Layout trusted(DconClient client, String model) {
    Entry entry = byAddress.get(client.address());
    boolean good = entry != null && entry.model().equals(model) && entry.upsets() == upsets(client);
    return good ? requireNonNull(entry).layout() : null;
  }

  void put(int address, Entry entry) {
    byAddress.set(address, entry);
  }

  void forget(int address) {
    byAddress.set(address, null);
  }
}
