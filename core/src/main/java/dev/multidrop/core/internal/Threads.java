package dev.multidrop.core.internal;

import java.util.List;

/** Ending the library's own threads. */
public final class Threads {
  private static final long LOOK_MILLIS = 10;
  private static final int MOST_LOOKS = 500;
  private static final int MOST_LOOKS_WHILE_BLOCKED = 25;

  private Threads() {}

  /**
   * Interrupts threads that run users' code, other than the current one, and waits for them to end.
   * That code may be waiting for a lock that the caller holds, so a thread is left behind once it
   * has been blocked for a quarter of a second, or after five seconds in any case.
   */
  public static void stop(List<Thread> threads) {
    List<Thread> others = threads.stream().filter(one -> one != Thread.currentThread()).toList();
    others.forEach(Thread::interrupt);
    boolean interrupted = false;
    for (Thread thread : others) {
      int blocked = 0;
      for (int look = 0;
          thread.isAlive() && look < MOST_LOOKS && blocked < MOST_LOOKS_WHILE_BLOCKED;
          look++) {
        try {
          thread.join(LOOK_MILLIS);
        } catch (InterruptedException e) {
          interrupted = true;
        }
        blocked = isBlocked(thread) ? blocked + 1 : 0;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** One that waits with its interrupt still pending has only yet to get a processor. */
  private static boolean isBlocked(Thread thread) {
    Thread.State state = thread.getState();
    return state == Thread.State.BLOCKED
        || (state == Thread.State.WAITING && !thread.isInterrupted());
  }

  /**
   * Waits for {@code thread} to end, unless it is the current one. An interrupt does not cut the
   * wait short, so that closing leaves no thread behind; the flag is kept for the caller.
   */
  public static void join(Thread thread) {
    boolean interrupted = false;
    while (thread.isAlive() && thread != Thread.currentThread()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
