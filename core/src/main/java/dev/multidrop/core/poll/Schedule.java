package dev.multidrop.core.poll;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.core.OutputIgnoredException;
import dev.multidrop.core.RefusedException;
import dev.multidrop.core.engine.Caller;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Decides which poll runs next, and runs it. One thread does the polling. When its call is held up
 * while the line may be free, another takes over, so that the other polls go past; a thread that is
 * no longer needed ends.
 */
final class Schedule {
  private final Bus bus;
  private final LineClock clock;
  private final Events events;
  private final Outages outages;
  private final List<Poll<?>> polls = new ArrayList<>();
  private final List<Thread> workers = new ArrayList<>();

  /** The worker whose job it is to start the next poll. */
  private @Nullable Thread leader;

  private long starts;
  private boolean closed;

  Schedule(Bus bus, Events events, Outages outages) {
    this.bus = bus;
    this.events = events;
    this.outages = outages;
    clock = bus.clock();
  }

  synchronized void add(Poll<?> poll) {
    if (closed || !bus.isOpen()) {
      throw new IllegalStateException("the poller or its bus is closed");
    }
    poll.due = clock.nanoTime();
    polls.add(poll);
    if (leader == null) {
      startLeader();
    } else {
      clock.unpark(leader);
    }
  }

  synchronized void remove(Poll<?> poll) {
    polls.remove(poll);
  }

  synchronized Set<DeviceId> offlineDevices() {
    return outages.offline();
  }

  /** Returns the threads that are still to end. */
  synchronized List<Thread> close() {
    closed = true;
    return List.copyOf(workers);
  }

  private void startLeader() {
    workers.removeIf(worker -> !worker.isAlive());
    leader = clock.start("multidrop-poller", this::work);
    workers.add(leader);
  }

  private synchronized void heldUp() {
    if (!closed && leader == Thread.currentThread() && polls.size() > 1) {
      startLeader();
    }
  }

  private void work() {
    Caller caller = Caller.current();
    caller.becomePoller(this::heldUp);
    while (true) {
      Poll<?> poll;
      long wakeAt;
      synchronized (this) {
        if (closed || !bus.isOpen()) {
          return;
        }
        if (leader != Thread.currentThread()) {
          clock.unpark(requireNonNull(leader));
          return;
        }
        poll = startNext(caller);
        wakeAt = poll == null ? nextDue() : 0;
      }
      try {
        if (poll == null) {
          clock.park(wakeAt);
        } else {
          run(poll, caller);
        }
      } catch (InterruptedException e) {
        // Closing interrupts, and the loop then sees that; any other interrupt means nothing here.
      }
    }
  }

  /** Of the polls that are due, takes the one that has waited longest since its last cycle. */
  private @Nullable Poll<?> startNext(Caller caller) {
    long now = clock.nanoTime();
    Poll<?> next = null;
    for (Poll<?> poll : polls) {
      if (readyAt(poll) <= now && (next == null || poll.lastStart < next.lastStart)) {
        next = poll;
      }
    }
    if (next == null) {
      return null;
    }
    boolean probe = outages.isOffline(next.device);
    caller.allowRetries(!probe);
    long missed = passCycles(next, now);
    if (probe) {
      outages.probing(next.device, now);
    } else if (missed > 0) {
      next.skipped(missed);
      events.skipped(next, missed);
    }
    next.due += next.period().toNanos();
    next.lastStart = starts++;
    next.running = true;
    return next;
  }

  /** Moves a poll to its latest cycle that has come, and returns how many that passes over. */
  private static long passCycles(Poll<?> poll, long now) {
    long period = poll.period().toNanos();
    long cycles = Math.max(0, (now - poll.due) / period);
    poll.due += cycles * period;
    return cycles;
  }

  private long readyAt(Poll<?> poll) {
    return poll.running ? LineClock.NEVER : Math.max(poll.due, outages.notBefore(poll.device));
  }

  private long nextDue() {
    long next = LineClock.NEVER;
    for (Poll<?> poll : polls) {
      next = Math.min(next, readyAt(poll));
    }
    return next;
  }

  private <T> void run(Poll<T> poll, Caller caller) {
    Sample<T> sample = null;
    Exception error = null;
    try {
      sample = poll.take();
    } catch (BusException | RuntimeException e) {
      error = e;
    } catch (Error e) {
      // One poll's failed assertion or stack overflow must not end the others unnoticed.
      error = new ExecutionException(e);
    }
    Thread.interrupted();
    synchronized (this) {
      poll.running = false;
      poll.device = caller.takeLastDevice();
      if (closed) {
        return;
      }
      if (error instanceof NoReplyException silence && silence.device().isPresent()) {
        noteSilence(poll, silence.device().get(), silence);
        return;
      }
      DeviceId device = poll.device;
      boolean alive =
          error == null
              || error instanceof RefusedException
              || error instanceof OutputIgnoredException;
      if (device != null && alive && outages.answered(device)) {
        events.online(device);
        pollsOf(device).forEach(paused -> passCycles(paused, clock.nanoTime()));
      }
      if (sample != null) {
        events.sample(poll, sample);
      } else {
        fail(poll, requireNonNull(error));
      }
    }
  }

  private void noteSilence(Poll<?> poll, DeviceId device, NoReplyException silence) {
    poll.device = device;
    boolean wasOffline = outages.isOffline(device);
    if (outages.wasSilent(device, clock.nanoTime())) {
      // Polls that will not get their turn must learn of it too, or they would wait for ever.
      pollsOf(device).forEach(paused -> fail(paused, silence));
      events.offline(device, silence);
    } else if (!wasOffline || poll.failure().isEmpty()) {
      fail(poll, silence);
    }
  }

  private List<Poll<?>> pollsOf(DeviceId device) {
    return polls.stream().filter(poll -> device.equals(poll.device)).toList();
  }

  private void fail(Poll<?> poll, Exception error) {
    poll.failed(error);
    events.failure(poll, error, clock.instant());
  }
}
