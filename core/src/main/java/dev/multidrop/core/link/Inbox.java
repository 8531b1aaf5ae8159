package dev.multidrop.core.link;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.spi.LineClock;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Carries bytes from a port's reader thread to the caller that waits for them. */
final class Inbox {
  private static final int CAPACITY = 4096;

  /**
   * A timed park returns about this much too late, which would lengthen every frame gap. The last
   * stretch before a deadline is spun instead.
   */
  private static final long PARK_OVERSHOOT = 100_000;

  private final LineClock clock = LineClock.system();
  private volatile Bytes waiting = Bytes.EMPTY;
  private volatile @Nullable Thread taker;
  private volatile @Nullable String failure;
  private volatile long lastArrival;

  void add(byte[] buffer, int count) {
    lastArrival = clock.nanoTime();
    synchronized (this) {
      Bytes all = waiting.concat(Bytes.copyOf(buffer, count));
      // Only an idle bus lets this fill up, and then the oldest bytes matter least.
      waiting = all.length() > CAPACITY ? all.skip(all.length() - CAPACITY) : all;
    }
    LockSupport.unpark(taker);
  }

  /** Makes every later wait fail. Returns false if an earlier failure stands. */
  synchronized boolean fail(String reason) {
    boolean first = failure == null;
    if (first) {
      failure = reason;
      LockSupport.unpark(taker);
    }
    return first;
  }

  Bytes take(long deadline) throws IOException, InterruptedException {
    taker = Thread.currentThread();
    try {
      while (waiting.isEmpty()) {
        if (failure != null) {
          throw new IOException(failure);
        }
        long left = deadline - clock.nanoTime();
        if (left <= 0) {
          return Bytes.EMPTY;
        } else if (left > PARK_OVERSHOOT) {
          clock.park(deadline - PARK_OVERSHOOT);
        } else {
          Thread.onSpinWait();
        }
      }
    } finally {
      taker = null;
    }
    synchronized (this) {
      Bytes taken = waiting;
      waiting = Bytes.EMPTY;
      return taken;
    }
  }

  long lastArrival() {
    return lastArrival;
  }
}
