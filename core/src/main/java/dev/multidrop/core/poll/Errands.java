package dev.multidrop.core.poll;

import dev.multidrop.core.BusException;
import dev.multidrop.core.LineClock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Runs submitted work in order, with the priority of a direct call. */
final class Errands extends Worker {
  /** Work that completes its own future. */
  interface Work<T> {
    void run(CompletableFuture<T> future) throws BusException;
  }

  private record Errand<T>(Work<T> work, CompletableFuture<T> future, Runnable done) {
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

  private final Deque<Errand<?>> queue = new ArrayDeque<>();

  Errands(LineClock clock) {
    super(clock, "multidrop-poller-work");
  }

  synchronized <T> CompletableFuture<T> add(Work<T> work) {
    if (isClosed()) {
      throw new IllegalStateException("the poller is closed");
    }
    CompletableFuture<T> future = new CompletableFuture<>();
    // Wake the thread first, so that simulated time does not move on without it.
    wake();
    queue.addLast(new Errand<>(work, future, clock.keepMoving()));
    return future;
  }

  @Override
  @Nullable Runnable nextJob() {
    Errand<?> errand = queue.pollFirst();
    return errand == null ? null : errand::run;
  }

  /** Cancels the work that has not begun. */
  void cancelWaiting() {
    List<Errand<?>> unstarted;
    synchronized (this) {
      unstarted = List.copyOf(queue);
      queue.clear();
    }
    unstarted.forEach(Errand::cancel);
  }
}
