package dev.multidrop.devices.watchdog;

import dev.multidrop.core.BusAction;
import dev.multidrop.core.BusException;
import dev.multidrop.core.DamagedReplyException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.core.internal.Listeners;
import dev.multidrop.core.poll.PollListener;
import dev.multidrop.core.poll.Sample;
import dev.multidrop.devices.HostWatchdog;
import dev.multidrop.devices.internal.ex9000.WatchdogDetails;
import java.time.Duration;
import java.time.Instant;

/** One module in a keeper's care: arms it, checks it, and knows what has been reported of it. */
final class Ward implements PollListener<Ward.Finding> {
  private static final int TRIES = 3;

  /** What a check found, and how many times the trip had been cleared when it began. */
  record Finding(boolean tripped, boolean reset, long clearings) {}

  private final WatchdogDetails watchdog;
  private final Duration timeout;
  private final WatchdogListener listener;
  private long clearings;
  private boolean tripped;
  private volatile boolean unreachable;

  /** A reset that has been noticed and is not yet in a finding. Only checks touch it. */
  private volatile boolean resetSeen;

  Ward(WatchdogDetails watchdog, Duration timeout, WatchdogListener listener) {
    this.watchdog = watchdog;
    this.timeout = timeout;
    this.listener = listener;
  }

  DeviceId id() {
    return watchdog.id();
  }

  synchronized boolean isTripped() {
    return tripped;
  }

  boolean isUnreachable() {
    return unreachable;
  }

  /** Arms the watchdog, and drops the reset flag that the module has had since power-on. */
  void takeOver() throws BusException {
    persist(() -> watchdog.arm(timeout));
    persist(watchdog::takeResetFlag);
  }

  /** Arms first, so that the outputs are never free to switch while unguarded. */
  void clearAndRearm() throws BusException {
    persist(() -> watchdog.arm(timeout));
    persist(watchdog::clearTrip);
    synchronized (this) {
      clearings++;
      tripped = false;
    }
  }

  void disarm() throws BusException {
    persist(watchdog::disarm);
  }

  /** The bus does not retry writes, but these are safe to repeat. */
  private static void persist(BusAction step) throws BusException {
    for (int tries = 1; ; tries++) {
      try {
        step.run();
        return;
      } catch (NoReplyException | DamagedReplyException e) {
        if (tries == TRIES) {
          throw e;
        }
      }
    }
  }

  Finding check() throws BusException {
    long before;
    synchronized (this) {
      before = clearings;
    }
    HostWatchdog.Status status = watchdog.status();
    // A trip switches the watchdog off, and may have been cleared in mid-reading; so look twice.
    if (isUnguarded(status) && isUnguarded(watchdog.status())) {
      resetSeen = true;
      watchdog.arm(timeout);
    }
    boolean reset = watchdog.takeResetFlag() || resetSeen;
    resetSeen = false;
    return new Finding(status.tripped(), reset, before);
  }

  private boolean isUnguarded(HostWatchdog.Status status) {
    return !status.tripped() && !(status.armed() && status.timeout().equals(timeout));
  }

  @Override
  public void onSample(Sample<Finding> sample) {
    Finding finding = sample.value();
    unreachable = false;
    boolean newTrip;
    synchronized (this) {
      boolean current = finding.clearings() == clearings;
      newTrip = current && finding.tripped() && !tripped;
      tripped = current ? finding.tripped() : tripped;
    }
    if (finding.reset()) {
      Listeners.tell(() -> listener.onReset(id()));
    }
    if (newTrip) {
      listener.onTrip(id());
    }
  }

  @Override
  public void onFailure(Exception error, Instant time) {
    unreachable = true;
    if (error instanceof BusException failure) {
      listener.onCheckFailed(id(), failure);
    } else {
      throw new IllegalStateException("checking " + id() + " failed", error);
    }
  }
}
