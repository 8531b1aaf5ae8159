package dev.multidrop.core.poll;

import dev.multidrop.core.BusException;
import dev.multidrop.core.LineClock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Runs submitted work in order, with the priority of a direct call. */
final class SubmittedWork extends Worker {
  /** Work that completes its own future. */
  interface Work<T> {
    void run(CompletableFuture<T> future) throws BusException;
  }

  private record Job<T>(Work<T> work, CompletableFuture<T> future, Runnable done) {
    void run() {
      try {
        if (!future.isDone()) {
          work.run(future);
        }
      } catch (Throwable e) {
        future.completeExceptionally(e);
      } finally {
        done.run();
      }
    }

    void cancel() {
      future.cancel(false);
      done.run();
    }
  }

  private final Deque<Job<?>> queue = new ArrayDeque<>();
  private final ClockLatch settled;
  private boolean finishing;
  private int unfinished;
  private boolean cutShort;

  SubmittedWork(LineClock clock) {
    super(clock, "multidrop-poller-work");
    settled = new ClockLatch(clock);
  }

  synchronized <T> CompletableFuture<T> add(Work<T> work) {
    if (isClosed() || finishing) {
      throw new IllegalStateException("the poller is closed");
    }
    CompletableFuture<T> future = new CompletableFuture<>();
    // Wake the thread first, so that simulated time does not move on without it.
    wake();
    queue.addLast(new Job<>(work, future, clock.keepMoving()));
    unfinished++;
    return future;
  }

  @Override
  @Nullable Runnable nextJob() {
    Job<?> job = queue.pollFirst();
    if (job == null) {
      return null;
    }
    return () -> {
      job.run();
      jobEnded();
    };
  }

  private synchronized void jobEnded() {
    if (--unfinished == 0 && finishing) {
      settled.open();
    }
  }

  /** Takes no more work, waits for what it has, and returns whether all of that ran to its end. */
  boolean finish(long deadline) {
    synchronized (this) {
      finishing = true;
      if (unfinished == 0) {
        settled.open();
      }
    }
    settled.awaitUninterruptibly(deadline);
    synchronized (this) {
      return unfinished == 0 && !cutShort;
    }
  }

  /** Cancels the work that has not begun. */
  void cancelWaiting() {
    List<Job<?>> unstarted;
    synchronized (this) {
      unstarted = List.copyOf(queue);
      queue.clear();
      cutShort |= unfinished > 0;
    }
    unstarted.forEach(Job::cancel);
    settled.open();
  }
}
