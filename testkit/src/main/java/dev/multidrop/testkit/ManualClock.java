package dev.multidrop.testkit;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.spi.LineClock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Simulated time. It stands still while any thread that takes part is running. When all of them
 * wait, and one of those is a test's own thread, it jumps to the earliest deadline and wakes that
 * one thread. So background threads such as a poller's get time only while the test waits.
 */
final class ManualClock implements LineClock {
  private static final Instant START = Instant.parse("2000-01-01T00:00:00Z");
  private static final long WATCH_INTERVAL = Duration.ofMillis(20).toNanos();
  private static final int WATCHES_UNTIL_AWAY = 5;

  /** A thread that takes part. */
  private static final class Party {
    final Thread thread;
    final boolean background;
    int depth;
    boolean permit;
    long deadline;
    volatile boolean parked;

    /** Times in a row that it was seen blocked on something other than this clock. */
    int seenBlocked;

    Party(Thread thread, boolean background) {
      this.thread = thread;
      this.background = background;
    }
  }

  private final List<Party> parties = new ArrayList<>();
  private volatile long now;
  private int demands;
  private long lastWatch = System.nanoTime();

  @Override
  public long nanoTime() {
    return now;
  }

  @Override
  public Instant instant() {
    return START.plusNanos(now);
  }

  @Override
  public synchronized void enter() {
    Party party = find(Thread.currentThread());
    if (party == null) {
      party = new Party(Thread.currentThread(), false);
      parties.add(party);
    }
    party.depth++;
    party.seenBlocked = 0;
  }

  @Override
  public synchronized void leave() {
    Party party = requireNonNull(find(Thread.currentThread()), "leave without enter");
    if (--party.depth == 0) {
      parties.remove(party);
      step();
    }
  }

  @Override
  public Thread start(String name, Runnable work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } finally {
                leave();
              }
            },
            name);
    thread.setDaemon(true);
    Party party = new Party(thread, true);
    party.depth = 1;
    synchronized (this) {
      parties.add(party);
    }
    thread.start();
    return thread;
  }

  @Override
  public synchronized Runnable keepMoving() {
    demands++;
    step();
    return () -> {
      synchronized (this) {
        demands--;
      }
    };
  }

  @Override
  public void park(long deadline) throws InterruptedException {
    Party party;
    synchronized (this) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      enter();
      party = requireNonNull(find(Thread.currentThread()));
      party.deadline = deadline;
      party.parked = !party.permit;
      party.permit = false;
      step();
    }
    try {
      while (party.parked) {
        LockSupport.parkNanos(this, WATCH_INTERVAL);
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        if (party.parked) {
          watchForBlockedThreads();
        }
      }
    } finally {
      synchronized (this) {
        party.parked = false;
        leave();
      }
    }
  }

  @Override
  public synchronized void unpark(Thread thread) {
    Party party = find(thread);
    if (party != null && party.parked) {
      wake(party);
    } else if (party != null) {
      party.permit = true;
    }
  }

  private void step() {
    boolean wanted = demands > 0;
    Party next = null;
    for (Party party : parties) {
      if (!party.parked) {
        if (party.seenBlocked < WATCHES_UNTIL_AWAY) {
          return;
        }
      } else {
        wanted |= !party.background;
        // On a tie the test's thread goes last, so that it sees all that was due by then.
        if (next == null
            || party.deadline < next.deadline
            || (party.deadline == next.deadline && party.background && !next.background)) {
          next = party;
        }
      }
    }
    if (next != null && next.deadline != NEVER && (wanted || next.deadline <= now)) {
      now = Math.max(now, next.deadline);
      wake(next);
    }
  }

  private static void wake(Party party) {
    party.parked = false;
    if (party.thread != Thread.currentThread()) {
      LockSupport.unpark(party.thread);
    }
  }

  /**
   * A listener that hangs on a latch or a lock must not stop time, as it would not in real life.
   */
  private synchronized void watchForBlockedThreads() {
    if (System.nanoTime() - lastWatch < WATCH_INTERVAL) {
      return;
    }
    lastWatch = System.nanoTime();
    for (Party party : parties) {
      Thread.State state = party.thread.getState();
      boolean blocked =
          !party.parked && state != Thread.State.RUNNABLE && state != Thread.State.NEW;
      party.seenBlocked = blocked ? Math.min(WATCHES_UNTIL_AWAY, party.seenBlocked + 1) : 0;
    }
    step();
  }

  private @Nullable Party find(Thread thread) {
    for (Party party : parties) {
      if (party.thread == thread) {
        return party;
      }
    }
    return null;
  }
}
