package dev.multidrop.devices;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.DamagedReplyException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.internal.Check;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconBroadcast;
import java.util.Collection;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** What several DCON modules on one line measured at one moment. Immutable. */
public final class SynchronizedSample {
  /** Reserved while sampling, for a second broadcast would replace samples not yet read. */
  private static final DeviceId ALL_MODULES = new DeviceId("DCON", "** (all)");

  private final IdentityHashMap<SampleSource<?>, Object> values;

  private SynchronizedSample(IdentityHashMap<SampleSource<?>, Object> values) {
    this.values = values;
  }

  /**
   * Makes modules sample together, and reads the samples.
   *
   * <p>It first discards any sample that a module still holds, so that one which misses the
   * broadcast is noticed. Then it sends {@code #**} once for each checksum setting among the
   * modules; with both, the two groups sample one frame and its pause apart. Do not call it inside
   * {@link Bus#withDevice}.
   *
   * @param modules one or more different modules on the same bus
   * @return a new sample from each
   * @throws BusException if an exchange fails, or a module has missed the broadcast
   */
  public static SynchronizedSample take(Collection<? extends SampleSource<?>> modules)
      throws BusException {
    List<SampleSource<?>> all = List.copyOf(modules);
    Check.range("the number of modules", all.size(), 1, 256);
    Bus bus = all.get(0).bus();
    if (!all.stream().allMatch(module -> module.bus().equals(bus))) {
      throw new IllegalArgumentException("modules that sample together must be on the same bus");
    }
    if (all.stream().map(Device::id).distinct().count() < all.size()) {
      throw new IllegalArgumentException("each module may be named only once, but got " + all);
    }
    return bus.withDevice(ALL_MODULES, () -> reserveAndSample(bus, all, 0));
  }

  /** Reserves every module, so that none is reconfigured between sampling and reading. */
  private static SynchronizedSample reserveAndSample(Bus bus, List<SampleSource<?>> all, int next)
      throws BusException {
    if (next < all.size()) {
      return bus.withDevice(all.get(next).id(), () -> reserveAndSample(bus, all, next + 1));
    }
    Set<Checksum> settings = EnumSet.noneOf(Checksum.class);
    for (SampleSource<?> module : all) {
      discardHeldSample(module);
      settings.add(module.checksum());
    }
    bus.urgently(
        () -> {
          for (Checksum checksum : settings) {
            DconBroadcast.SYNCHRONIZED_SAMPLING.send(bus, checksum);
          }
        });
    IdentityHashMap<SampleSource<?>, Object> values = new IdentityHashMap<>();
    for (SampleSource<?> module : all) {
      values.put(module, module.takeHeldSample().orElseThrow(() -> missed(module.id())));
    }
    return new SynchronizedSample(values);
  }

  private static void discardHeldSample(SampleSource<?> module) throws BusException {
    try {
      module.takeHeldSample();
    } catch (DamagedReplyException e) {
      // An old sample may be in an old format. Asking again confirms that it is gone.
      module.takeHeldSample();
    }
  }

  private static BusException missed(DeviceId id) {
    return new BusException(
        id
            + ", command $AA4: it holds no new sample. It missed the #** broadcast, was reset, or"
            + " was read by someone else. Sample again.",
        id,
        false);
  }

  /**
   * {@return one module's sample} Nothing is sent.
   *
   * @param module one of the facades that were given to {@link #take}
   * @param <T> what the module samples
   */
  @SuppressWarnings("unchecked") // Each value came from its key.
  public <T> T get(SampleSource<T> module) {
    Object value = values.get(requireNonNull(module, "module"));
    if (value == null) {
      throw new IllegalArgumentException(
          module + " is not among those sampled: " + values.keySet());
    }
    return (T) value;
  }

  @Override
  public String toString() {
    return values.toString();
  }
}
