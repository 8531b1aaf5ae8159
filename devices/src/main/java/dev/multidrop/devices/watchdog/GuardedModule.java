package dev.multidrop.devices.watchdog;

import dev.multidrop.core.BusAction;
import dev.multidrop.core.BusCall;
import dev.multidrop.core.BusException;
import dev.multidrop.core.CancelledException;
import dev.multidrop.core.DamagedReplyException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.poll.PollListener;
import dev.multidrop.core.poll.Sample;
import dev.multidrop.core.spi.Ack;
import dev.multidrop.devices.HostWatchdog.Status;
import dev.multidrop.devices.internal.ex9000.WatchdogDetails;
import java.time.Duration;
import java.time.Instant;

/**
 * One module in a keeper's care: arms it, checks it, and holds what is known of it. The thread that
 * finds something out records it, so no listener can hold the state back.
 */
final class GuardedModule implements PollListener<Ack> {
  private static final int TRIES = 3;

  private final WatchdogDetails watchdog;
  private final DeviceId id;
  private final Duration timeout;
  private final Reporter reporter;
  private final LineClock clock;
  private long clearings;
  private boolean tripped;
  private boolean tripReported;
  private volatile boolean unreachable;

  /** When the last successful check began, for what it found may be that old. */
  private volatile long checkedAt;

  /** A reset that has been noticed and not yet reported. Only checks touch it. */
  private volatile boolean resetSeen;

  // Only the thread that starts the keeper touches these.
  private boolean foundOff;
  private boolean armedByStart;

  GuardedModule(WatchdogDetails watchdog, Duration timeout, Reporter reporter) {
    this.watchdog = watchdog;
    id = watchdog.id();
    this.timeout = timeout;
    this.reporter = reporter;
    clock = watchdog.bus().clock();
    checkedAt = clock.nanoTime();
  }

  DeviceId id() {
    return id;
  }

  synchronized boolean isTripped() {
    return tripped;
  }

  boolean isUnreachable() {
    return unreachable;
  }

  void markUnreachable() {
    unreachable = true;
  }

  Duration checkAge() {
    long then = checkedAt;
    return Duration.ofNanos(clock.nanoTime() - then);
  }

  boolean wasCheckedSince(long time) {
    return checkedAt >= time;
  }

  /** Reads the watchdog's state, and changes nothing. */
  void ask() throws BusException {
    foundOff = !readStatus().armed() && watchdog.tellsIfArmed();
  }

  /** Arms the watchdog, and drops the reset flag that the module has had since power-on. */
  void takeOver() throws BusException {
    armedByStart = foundOff;
    persist(() -> watchdog.arm(timeout));
    persist(watchdog::takeResetFlag);
    // One that an earlier program left armed may have tripped since it was asked.
    readStatus();
  }

  private Status readStatus() throws BusException {
    long start = clock.nanoTime();
    Status status = persistFor(watchdog::status);
    synchronized (this) {
      tripped = status.tripped();
    }
    checkedAt = start;
    return status;
  }

  /** Switches the watchdog off if a start that has failed may have switched it on. */
  void undoTakeOver() throws BusException {
    if (armedByStart) {
      disarm();
    }
  }

  /** Arms first, so that the outputs are never free to switch while unguarded. */
  void clearAndRearm() throws BusException {
    persist(() -> watchdog.arm(timeout));
    persist(watchdog::clearTrip);
    synchronized (this) {
      clearings++;
      tripped = false;
      tripReported = false;
    }
  }

  void disarm() throws BusException {
    persist(watchdog::disarm);
  }

  private static void persist(BusAction step) throws BusException {
    persistFor(
        () -> {
          step.run();
          return Ack.DONE;
        });
  }

  /** The bus does not retry writes, but these are safe to repeat. */
  private static <T> T persistFor(BusCall<T> step) throws BusException {
    for (int tries = 1; ; tries++) {
      try {
        return step.call();
      } catch (BusException e) {
        if (tries == TRIES || !(e.isSilence() || e instanceof DamagedReplyException)) {
          throw e;
        }
      }
    }
  }

  Ack check() throws BusException {
    long start = clock.nanoTime();
    try {
      inspect();
    } catch (CancelledException closing) {
      throw closing;
    } catch (Throwable e) {
      unreachable = true;
      throw e;
    }
    checkedAt = start;
    unreachable = false;
    return Ack.DONE;
  }

  private void inspect() throws BusException {
    long before;
    synchronized (this) {
      before = clearings;
    }
    Status status = watchdog.status();
    noteTrip(status.tripped(), before);
    // A trip switches the watchdog off, and may have been cleared in mid-reading; so look twice.
    if (isUnguarded(status) && isUnguarded(watchdog.status())) {
      resetSeen = true;
      watchdog.arm(timeout);
    }
    if (watchdog.takeResetFlag() || resetSeen) {
      resetSeen = false;
      reporter.reset(id());
    }
  }

  /** Ignores a reading that began before the trip was last cleared. */
  private synchronized void noteTrip(boolean found, long clearingsBefore) {
    if (clearingsBefore == clearings) {
      tripped = found;
      if (found && !tripReported) {
        reporter.trip(id());
      }
      tripReported = found;
    }
  }

  private boolean isUnguarded(Status status) {
    return !status.tripped() && !(status.armed() && status.timeout().equals(timeout));
  }

  @Override
  public void onSample(Sample<Ack> sample) {}

  /** The poller decides how often a silent module is reported, and logs unchecked exceptions. */
  @Override
  public void onFailure(Exception error, Instant time) {
    if (error instanceof BusException failure) {
      reporter.checkFailed(id(), failure);
    }
  }
}
