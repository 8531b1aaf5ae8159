package dev.multidrop.core.engine;

import dev.multidrop.core.DeviceId;
import dev.multidrop.core.LineClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decides who gets the line next: by priority, then by arrival, passing over those whose reply
 * could be mistaken for an owed one. Safe from any thread. It waits only through the line's clock.
 */
final class Arbiter {
  /** How often a held-up caller looks for the late reply while nobody else is using the line. */
  private static final long LISTEN_INTERVAL = Duration.ofMillis(4).toNanos();

  enum Turn {
    SEND,
    LISTEN,
    CLOSED
  }

  /** A place in the queue. */
  static final class Ticket {
    private final Caller caller;
    private final Send<?> send;
    private long heldUpSince = LineClock.NEVER;
    private long listenAt = LineClock.NEVER;
    private boolean toldCaller;

    private Ticket(Caller caller, Send<?> send) {
      this.caller = caller;
      this.send = send;
    }
  }

  /** A caller's hold on a device, or with none, just on its place between exchanges. */
  private record Reservation(Caller caller, @Nullable DeviceId device) {}

  private final LineClock clock;
  private final OwedReplies owed;
  private final long patience;
  private final List<Ticket> queue = new ArrayList<>();
  private final List<Reservation> reservations = new ArrayList<>();
  private final List<Reservation> wanted = new ArrayList<>();
  private @Nullable Ticket holder;
  private volatile boolean open = true;

  /** After {@code patience}, a held-up caller is no longer passed by those who could prolong it. */
  Arbiter(LineClock clock, OwedReplies owed, long patience) {
    this.clock = clock;
    this.owed = owed;
    this.patience = patience;
  }

  synchronized Ticket join(Caller caller, Send<?> send) {
    Ticket ticket = new Ticket(caller, send);
    queue.add(ticket);
    dispatch();
    return ticket;
  }

  /** Waits for the line. After {@code LISTEN} the caller must {@link #stepBack} and wait again. */
  Turn await(Ticket ticket) throws InterruptedException {
    while (true) {
      long wakeAt;
      boolean tell;
      synchronized (this) {
        if (!open) {
          return Turn.CLOSED;
        }
        if (holder == ticket) {
          return Turn.SEND;
        }
        if (ticket.listenAt <= clock.nanoTime()) {
          ticket.listenAt = LineClock.NEVER;
          if (holder == null) {
            holder = ticket;
            return Turn.LISTEN;
          }
        }
        wakeAt = ticket.listenAt;
        tell = ticket.heldUpSince != LineClock.NEVER && !ticket.toldCaller;
        ticket.toldCaller |= tell;
      }
      if (tell) {
        ticket.caller.heldUp();
      }
      clock.park(wakeAt);
    }
  }

  /** Gives the line back, keeping the place in the queue. */
  synchronized void stepBack(Ticket ticket) {
    if (holder == ticket) {
      holder = null;
    }
    dispatch();
  }

  synchronized void leave(Ticket ticket) {
    queue.remove(ticket);
    stepBack(ticket);
  }

  private void dispatch() {
    if (holder != null || queue.isEmpty()) {
      return;
    }
    long now = clock.nanoTime();
    int floor = reservedPriority();
    Ticket best = null;
    int bestPriority = floor - 1;
    Ticket listener = null;
    long firstRelease = LineClock.NEVER;
    for (Ticket ticket : queue) {
      long blockedUntil = owed.blocksUntil(ticket.send);
      if (blockedUntil > now || (listener != null && wouldStarveAnother(ticket, now))) {
        holdUp(ticket, now);
        listener = listener == null ? ticket : listener;
        firstRelease = blockedUntil > now ? Math.min(firstRelease, blockedUntil) : firstRelease;
      } else if (priorityOf(ticket.caller) > bestPriority) {
        best = ticket;
        bestPriority = priorityOf(ticket.caller);
      }
    }
    if (best != null) {
      holder = best;
      wake(best.caller);
    } else if (listener != null) {
      listener.listenAt = Math.min(firstRelease, now + LISTEN_INTERVAL);
      wake(listener.caller);
    }
  }

  private void holdUp(Ticket ticket, long now) {
    if (ticket.heldUpSince == LineClock.NEVER) {
      ticket.heldUpSince = now;
      wake(ticket.caller);
    }
  }

  /** Several dead devices could otherwise keep a debt open against one caller for ever. */
  private boolean wouldStarveAnother(Ticket ticket, long now) {
    for (Ticket earlier : queue.subList(0, queue.indexOf(ticket))) {
      if (earlier.heldUpSince < now - patience
          && priorityOf(earlier.caller) >= priorityOf(ticket.caller)
          && OwedReplies.areConfusable(earlier.send, ticket.send)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the priority below which nobody may send, because a caller is between two steps. */
  private int reservedPriority() {
    int floor = Caller.POLL;
    for (Reservation reservation : reservations) {
      if (!isWaiting(reservation.caller())) {
        floor = Math.max(floor, priorityOf(reservation.caller()));
      }
    }
    return floor;
  }

  private boolean isWaiting(Caller caller) {
    return queue.stream().anyMatch(ticket -> ticket.caller == caller)
        || wanted.stream().anyMatch(wish -> wish.caller() == caller);
  }

  /** A poll that holds a device takes on the priority of those who wait for that device. */
  private int priorityOf(Caller caller) {
    int priority = caller.priority;
    for (Reservation wish : wanted) {
      if (reservations.contains(new Reservation(caller, wish.device()))) {
        priority = Math.max(priority, wish.caller().priority);
      }
    }
    return priority;
  }

  /** Waits for a device. Returns false if the bus is closed; otherwise {@link #release} is due. */
  boolean reserve(Caller caller, DeviceId device) throws InterruptedException {
    Reservation wish = new Reservation(caller, device);
    synchronized (this) {
      if (!open) {
        return false;
      }
      if (isFreeFor(wish)) {
        return reservations.add(wish);
      }
      wanted.add(wish);
      dispatch();
    }
    try {
      caller.heldUp();
      while (true) {
        synchronized (this) {
          if (!open) {
            withdraw(wish);
            return false;
          }
          if (!wanted.contains(wish)) {
            return true;
          }
        }
        clock.park(LineClock.NEVER);
      }
    } catch (InterruptedException e) {
      withdraw(wish);
      throw e;
    }
  }

  private synchronized void withdraw(Reservation wish) {
    if (!wanted.remove(wish)) {
      release(wish.caller());
    }
  }

  private boolean isFreeFor(Reservation wish) {
    for (Reservation held : reservations) {
      if (held.caller() != wish.caller() && Objects.equals(held.device(), wish.device())) {
        return false;
      }
    }
    return true;
  }

  /** Keeps callers of lower priority off the line until {@link #release}. */
  synchronized void reserveLine(Caller caller) {
    reservations.add(new Reservation(caller, null));
  }

  /** Ends the caller's latest reservation, and hands its device to the next who waits for it. */
  synchronized void release(Caller caller) {
    int index = reservations.size() - 1;
    while (reservations.get(index).caller() != caller) {
      index--;
    }
    reservations.remove(index);
    Reservation next = null;
    for (Reservation wish : wanted) {
      if (isFreeFor(wish) && (next == null || wish.caller().priority > next.caller().priority)) {
        next = wish;
      }
    }
    if (next != null) {
      wanted.remove(next);
      reservations.add(next);
      wake(next.caller());
    }
    dispatch();
  }

  private void wake(Caller caller) {
    if (caller.thread != Thread.currentThread()) {
      clock.unpark(caller.thread);
    }
  }

  boolean isOpen() {
    return open;
  }

  synchronized void close() {
    open = false;
    queue.forEach(ticket -> wake(ticket.caller));
    wanted.forEach(wish -> wake(wish.caller()));
  }
}
