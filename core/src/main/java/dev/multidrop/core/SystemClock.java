package dev.multidrop.core;

import java.time.Instant;
import java.util.concurrent.locks.LockSupport;

/** Real time. */
enum SystemClock implements LineClock {
  INSTANCE;

  // Counting from here keeps readings positive, so deadlines compare without overflow.
  private static final long ORIGIN = System.nanoTime();

  @Override
  public long nanoTime() {
    return System.nanoTime() - ORIGIN;
  }

  @Override
  public Instant instant() {
    return Instant.now();
  }

  @Override
  public void park(long deadline) throws InterruptedException {
    if (deadline == NEVER) {
      LockSupport.park(this);
    } else {
      LockSupport.parkNanos(this, deadline - nanoTime());
    }
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
  }

  @Override
  public void unpark(Thread thread) {
    LockSupport.unpark(thread);
  }

  @Override
  public Thread start(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }
}
