package dev.multidrop.core.link;

import com.fazecast.jSerialComm.SerialPort;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.internal.Threads;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Reads a jSerialComm port to a precise deadline. The port's own read cannot be interrupted, and
 * returns on the first byte or after a fixed 100 ms. So there are three ways to wait:
 *
 * <ul>
 *   <li>Far from the deadline the caller makes that read itself, which is the quickest and
 *       cheapest.
 *   <li>Nearer, a helper thread makes it, and the caller waits for the helper or the deadline.
 *   <li>For the length of a frame gap the caller sleeps, and then looks.
 * </ul>
 */
final class PortReader {
  static final int READ_TIMEOUT_MILLIS = 100;

  private static final long FAR = Duration.ofMillis(READ_TIMEOUT_MILLIS + 20).toNanos();
  private static final long BRIEF = Duration.ofMillis(5).toNanos();

  /** A timed park returns up to this late, which would lengthen every gap. The rest is spun. */
  private static final long PARK_OVERSHOOT = 130_000;

  private final LineClock clock = LineClock.system();
  private final byte[] buffer = new byte[1024];
  private final SerialPort port;
  private final String name;
  private volatile @Nullable Thread helper;
  private volatile @Nullable Thread caller;
  private volatile boolean helperIsReading;
  private volatile Bytes fetched = Bytes.EMPTY;
  private volatile @Nullable String failure;
  private volatile long lastArrival;

  PortReader(SerialPort port, String name) {
    this.port = port;
    this.name = name;
  }

  Bytes read(long deadline) throws IOException, InterruptedException {
    caller = Thread.currentThread();
    try {
      while (true) {
        long left = deadline - clock.nanoTime();
        // The helper leaves its bytes before it says that it is done, so ask in this order.
        boolean helped = helperIsReading;
        Bytes bytes = helped ? Bytes.EMPTY : takeOrRead(left >= FAR);
        if (!bytes.isEmpty()) {
          return bytes;
        }
        if (failure != null) {
          throw new IOException(failure);
        }
        if (left <= 0) {
          return Bytes.EMPTY;
        }
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        if (helped) {
          pause(deadline);
        } else if (left <= BRIEF) {
          while (clock.nanoTime() < deadline) {
            pause(deadline);
          }
        } else if (left < FAR) {
          askHelper();
        }
      }
    } finally {
      caller = null;
    }
  }

  private Bytes takeOrRead(boolean mayBlock) {
    Bytes bytes = fetched;
    if (!bytes.isEmpty()) {
      fetched = Bytes.EMPTY;
      return bytes;
    }
    return mayBlock || available() > 0 ? readPort() : Bytes.EMPTY;
  }

  private int available() {
    int count = failure == null ? port.bytesAvailable() : 0;
    if (count < 0) {
      unplugged();
    }
    return count;
  }

  private Bytes readPort() {
    int count = failure == null ? port.readBytes(buffer, buffer.length) : 0;
    if (count > 0) {
      lastArrival = clock.nanoTime();
      return Bytes.copyOf(buffer, count);
    }
    // A port that has hung up may read as empty at once, for ever.
    if (count < 0 || available() < 0) {
      unplugged();
    }
    return Bytes.EMPTY;
  }

  private void unplugged() {
    fail("the port stopped working; the adapter was probably unplugged");
  }

  private void pause(long deadline) throws InterruptedException {
    if (deadline - clock.nanoTime() > PARK_OVERSHOOT) {
      clock.park(deadline - PARK_OVERSHOOT);
    } else {
      Thread.onSpinWait();
    }
  }

  private synchronized void askHelper() {
    if (failure == null) {
      helperIsReading = true;
      if (helper == null) {
        helper = clock.start("multidrop-serial " + name, this::help);
      }
      LockSupport.unpark(helper);
    }
  }

  private void help() {
    while (failure == null) {
      if (helperIsReading) {
        fetched = readPort();
        helperIsReading = false;
        LockSupport.unpark(caller);
      } else {
        LockSupport.park(this);
      }
    }
  }

  long lastArrival() {
    return lastArrival;
  }

  /** Makes every later read fail. Returns false if an earlier failure stands. */
  synchronized boolean fail(String reason) {
    boolean first = failure == null;
    if (first) {
      failure = reason;
      LockSupport.unpark(caller);
      LockSupport.unpark(helper);
    }
    return first;
  }

  /** Waits for the helper to end, after {@link #fail} and after the port has been closed. */
  void join() {
    Thread thread = helper;
    if (thread != null) {
      Threads.join(thread);
    }
  }
}
