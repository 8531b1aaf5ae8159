package dev.multidrop.core.poll;

import dev.multidrop.core.LineClock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A thread that runs jobs from a queue, and is started by the first. Subclasses own the queue. */
abstract class Worker {
  final LineClock clock;
  private final String name;
  private @Nullable Thread thread;
  private boolean closed;

  Worker(LineClock clock, String name) {
    this.clock = clock;
    this.name = name;
  }

  /** Returns the next job, or null. Is called with the lock held; the job runs without it. */
  abstract @Nullable Runnable nextJob();

  synchronized boolean isClosed() {
    return closed;
  }

  synchronized boolean isCurrentThread() {
    return thread == Thread.currentThread();
  }

  synchronized void wake() {
    if (thread != null) {
      clock.unpark(thread);
    } else if (!closed) {
      thread = clock.start(name, this::work);
    }
  }

  /** Returns the thread that is still to end, if there is one. */
  synchronized List<Thread> close() {
    closed = true;
    return thread == null ? List.of() : List.of(thread);
  }

  private void work() {
    while (true) {
      Runnable job;
      synchronized (this) {
        if (closed) {
          return;
        }
        Thread.interrupted();
        job = nextJob();
      }
      try {
        if (job == null) {
          clock.park(LineClock.NEVER);
        } else {
          job.run();
        }
      } catch (InterruptedException e) {
        // Closing interrupts, and the loop then sees that; any other interrupt means nothing here.
      }
    }
  }
}
