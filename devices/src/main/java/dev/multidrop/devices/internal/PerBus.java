package dev.multidrop.devices.internal;

import dev.multidrop.core.Bus;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Supplier;

/** One value for each bus. A value must not refer to its bus, or neither is ever collected. */
public final class PerBus<T> {
  private final Map<Bus, T> values = new WeakHashMap<>();
  private final Supplier<T> initial;

  public PerBus(Supplier<T> initial) {
    this.initial = initial;
  }

  public synchronized T of(Bus bus) {
    return values.computeIfAbsent(bus, unused -> initial.get());
  }
}
