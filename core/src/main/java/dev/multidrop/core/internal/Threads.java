package dev.multidrop.core.internal;

/** Ending the library's own threads. */
public final class Threads {
  private Threads() {}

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
