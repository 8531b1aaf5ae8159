package dev.multidrop.testkit;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.spi.Link;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A bus's link to a simulated line in the same process. */
final class MemoryLink implements Link {
  private static final String UNPLUGGED = "the simulated cable is unplugged";

  private final Medium medium;
  private final LineClock clock;
  private final MasterPort port;
  private volatile boolean closed;
  private volatile @Nullable Thread reader;
  private long lastArrival;

  MemoryLink(Medium medium, LineClock clock, MasterPort port) {
    this.medium = medium;
    this.clock = clock;
    this.port = port;
  }

  @Override
  public void connect() throws IOException {
    if (!medium.isPluggedIn()) {
      throw new IOException(UNPLUGGED);
    }
  }

  @Override
  public void write(Bytes frame) throws IOException {
    checkOpen();
    if (!port.send(frame, clock.nanoTime())) {
      throw new IOException(medium.isCableOut() ? UNPLUGGED : "the simulated link was dropped");
    }
  }

  @Override
  public Bytes read(long deadline) throws IOException, InterruptedException {
    reader = Thread.currentThread();
    try {
      while (true) {
        checkOpen();
        long now = clock.nanoTime();
        Bytes bytes = port.take(now);
        if (!bytes.isEmpty()) {
          lastArrival = now;
        }
        if (!bytes.isEmpty() || now >= deadline) {
          return bytes;
        }
        clock.park(Math.min(deadline, port.nextDue()));
      }
    } finally {
      reader = null;
    }
  }

  private void checkOpen() throws IOException {
    if (closed) {
      throw new IOException("the link is closed");
    }
  }

  @Override
  public long lastArrival() {
    return lastArrival;
  }

  @Override
  public void close() {
    closed = true;
    Thread waiting = reader;
    if (waiting != null) {
      clock.unpark(waiting);
    }
  }
}
