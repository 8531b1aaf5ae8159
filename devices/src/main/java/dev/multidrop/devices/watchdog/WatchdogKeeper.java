package dev.multidrop.devices.watchdog;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusAction;
import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.internal.Check;
import dev.multidrop.core.poll.Poller;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.HostWatchdog;
import dev.multidrop.devices.internal.ex9000.Tenths;
import dev.multidrop.devices.internal.ex9000.WatchdogDetails;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Arms the host watchdogs of some modules on one bus and feeds them, ahead of all other traffic,
 * for as long as the application keeps calling {@link #checkIn()}. If the control loop hangs or the
 * program dies, the outputs go to their safe values. Safe from any thread.
 *
 * <pre>{@code
 * WatchdogKeeper keeper =
 *     WatchdogKeeper.builder(Duration.ofSeconds(5)).add(relays.watchdog()).start();
 * try {
 *   while (running.getAsBoolean()) {
 *     control.run();
 *     keeper.checkIn();
 *     bus.clock().sleep(Duration.ofSeconds(1));
 *   }
 *   relays.setAll(ChannelSet.NONE);
 *   keeper.close(OnClose.DISARM);
 * } finally {
 *   keeper.close(OnClose.FALL_SAFE);
 * }
 * }</pre>
 *
 * <p><b>Check each relay module's {@link Ex9067D#safeValue()} first.</b> The keeper does not know
 * what is safe: a trip switches on whatever that value has on.
 *
 * <p>The keeper reports trips and resets, and never clears a trip by itself. It is not {@code
 * AutoCloseable}, because {@link #close(OnClose)} needs a decision.
 *
 * <p>Use one keeper per line: a DCON feed reaches every module with the same checksum setting.
 */
public final class WatchdogKeeper {
  private final List<Ward> wards;
  private final Feeder feeder;
  private final Poller checks;
  private final AtomicBoolean closed = new AtomicBoolean();

  private WatchdogKeeper(List<Ward> wards, Feeder feeder, Poller checks) {
    this.wards = wards;
    this.feeder = feeder;
    this.checks = checks;
  }

  /**
   * {@return a builder} Nothing is sent. Unless {@link Builder#checkInWithin} is set, the outputs
   * go safe about twice this time after the last check-in: feeding goes on for one, and the module
   * waits for another.
   *
   * @param timeout how long a module goes unfed before it trips: 0.1 to 25.5 s in whole tenths, and
   *     more than {@link Bus#longestExchange()} plus five rounds of feeds
   */
  public static Builder builder(Duration timeout) {
    Tenths.of(timeout);
    return new Builder(timeout);
  }

  /**
   * Says that the application is alive. Call it from the control loop, after a cycle that did its
   * work, and never from a timer. It sends nothing and never waits.
   */
  public void checkIn() {
    if (!closed.get()) {
      feeder.checkIn();
    }
  }

  /**
   * {@return whether feeds are being sent: the last check-in is recent, and nothing is closed} No
   * reply confirms that they arrive; see {@link #unreachable()}.
   */
  public boolean isFeeding() {
    return feeder.isFeeding();
  }

  /** {@return the modules that were tripped when last checked} Nothing is sent. */
  public Set<DeviceId> tripped() {
    return idsOf(Ward::isTripped);
  }

  /**
   * {@return the modules whose last check failed} Their state is unknown, and they may have
   * tripped. Nothing is sent.
   */
  public Set<DeviceId> unreachable() {
    return idsOf(Ward::isUnreachable);
  }

  private Set<DeviceId> idsOf(Predicate<Ward> condition) {
    return wards.stream().filter(condition).map(Ward::id).collect(Collectors.toUnmodifiableSet());
  }

  /**
   * Arms every module again and clears its trip. The outputs stay at their safe values until they
   * are set. It does not count as a check-in: if the loop has stopped checking in, call {@link
   * #checkIn()} first, or the watchdogs trip again.
   *
   * @throws BusException the first failure, after every module has been tried
   * @throws IllegalStateException if the keeper is closed
   */
  public void clearAndRearm() throws BusException {
    if (closed.get()) {
      throw new IllegalStateException("the keeper is closed");
    }
    forEachWard(ward -> ward::clearAndRearm);
  }

  /**
   * Stops feeding and checking, and ends the keeper's threads. The bus stays open. Only the first
   * call counts, so {@code close(FALL_SAFE)} in a {@code finally} block may follow a normal {@code
   * close(DISARM)}.
   *
   * @param how what becomes of the watchdogs
   * @throws BusException if a module could not be disarmed, after every one has been tried; that
   *     one falls safe
   */
  public void close(OnClose how) throws BusException {
    requireNonNull(how, "how");
    if (closed.getAndSet(true)) {
      return;
    }
    try {
      checks.close();
      if (how == OnClose.DISARM) {
        // A dead module can take a while, and the others must not trip meanwhile.
        feeder.feedRegardless();
        forEachWard(ward -> ward::disarm);
      }
    } finally {
      feeder.stop();
    }
  }

  private void forEachWard(Function<Ward, BusAction> step) throws BusException {
    BusException first = null;
    for (Ward ward : wards) {
      try {
        step.apply(ward).run();
      } catch (BusException e) {
        if (first == null) {
          first = e;
        } else {
          first.addSuppressed(e);
        }
      }
    }
    if (first != null) {
      throw first;
    }
  }

  /** The modules and settings of a keeper. */
  public static final class Builder {
    private final List<WatchdogDetails> watchdogs = new ArrayList<>();
    private final Duration timeout;
    private Duration checkInLimit;
    private WatchdogListener listener = new WatchdogListener() {};

    private Builder(Duration timeout) {
      this.timeout = timeout;
      checkInLimit = timeout;
    }

    /**
     * Adds a module.
     *
     * @param watchdog a facade's {@code watchdog()}, on the same bus as the others
     * @return this builder
     */
    public Builder add(HostWatchdog watchdog) {
      if (!(requireNonNull(watchdog, "watchdog") instanceof WatchdogDetails details)) {
        throw new IllegalArgumentException(watchdog + " is not the watchdog() of a facade");
      }
      for (WatchdogDetails earlier : watchdogs) {
        if (!earlier.bus().equals(details.bus())) {
          throw new IllegalArgumentException("all modules of a keeper must be on the same bus");
        }
        if (earlier.id().equals(details.id())) {
          throw new IllegalArgumentException(details.id() + " has been added already");
        }
      }
      watchdogs.add(details);
      return this;
    }

    /**
     * Sets how long feeding goes on after a check-in. The outputs are safe at most this time, plus
     * one exchange, plus the watchdog's timeout, after the last one.
     *
     * @param limit 1 ms to a day; the watchdog's timeout unless set
     * @return this builder
     */
    public Builder checkInWithin(Duration limit) {
      checkInLimit = Check.range("check-in limit", limit, Duration.ofMillis(1), Duration.ofDays(1));
      return this;
    }

    /**
     * Sets who is told of trips and resets. Each module is checked once per watchdog timeout, at
     * most once a second, behind all direct calls.
     *
     * @param listener nobody unless set
     * @return this builder
     */
    public Builder listener(WatchdogListener listener) {
      this.listener = requireNonNull(listener, "listener");
      return this;
    }

    /**
     * Arms every module and starts feeding. It counts as the first check-in. A trip that a module
     * already has is reported, not cleared.
     *
     * @return the running keeper
     * @throws BusException if a module cannot be armed. Those that were armed before it fall safe.
     * @throws IllegalArgumentException if there is no module, or the bus's longest exchange could
     *     overrun the timeout; nothing is sent
     */
    public WatchdogKeeper start() throws BusException {
      if (watchdogs.isEmpty()) {
        throw new IllegalArgumentException("a keeper needs at least one module; call add");
      }
      Bus bus = watchdogs.get(0).bus();
      List<Ward> wards =
          watchdogs.stream().map(watchdog -> new Ward(watchdog, timeout, listener)).toList();
      Feeder feeder = new Feeder(bus, FeedPlan.of(bus, watchdogs, timeout), checkInLimit);
      Poller checks = Poller.start(bus);
      try {
        for (Ward ward : wards) {
          ward.takeOver();
        }
        Duration period = Collections.max(List.of(timeout, Duration.ofSeconds(1)));
        wards.forEach(ward -> checks.poll("watchdog of " + ward.id(), period, ward::check, ward));
      } catch (BusException | RuntimeException e) {
        feeder.stop();
        checks.close();
        throw e;
      }
      feeder.checkIn();
      return new WatchdogKeeper(wards, feeder, checks);
    }
  }
}
