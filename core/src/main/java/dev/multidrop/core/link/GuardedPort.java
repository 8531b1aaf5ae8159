package dev.multidrop.core.link;

import com.fazecast.jSerialComm.SerialPort;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.internal.Threads;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A port's own read, made sure to return. Its timeout is a setting of the device, which any other
 * program can take away, as {@code stty raw} does. So a thread looks in now and then while the port
 * is in use, and frees a read that is overdue. That thread never touches the bytes.
 */
final class GuardedPort implements PortReader.Port {
  /** The port's read returns on the first byte or after this time, the shortest that POSIX has. */
  static final Duration READ_TIMEOUT = Duration.ofMillis(100);

  /** A wake-up may cut one of the guard's sleeps short; the others must outlast a whole read. */
  private static final int LOOKS_UNTIL_OVERDUE = 3;

  private final SerialPort port;
  private final String name;

  /** Goes up before and after every read, so it is odd during one. */
  private volatile long progress;

  private volatile boolean watching;
  private volatile boolean unblocked;
  private volatile boolean stopped;
  private @Nullable Thread guard;

  GuardedPort(SerialPort port, String name) {
    this.port = port;
    this.name = name;
  }

  /** Sets the timeout. On an open port this applies all of its other settings again too. */
  static void setReadTimeout(SerialPort port) {
    port.setComPortTimeouts(
        SerialPort.TIMEOUT_READ_SEMI_BLOCKING, (int) READ_TIMEOUT.toMillis(), 0);
  }

  @Override
  public int available() {
    return port.bytesAvailable();
  }

  @Override
  public int read(byte[] buffer) {
    long before = progress;
    progress = before + 1;
    if (!watching) {
      wakeGuard();
    }
    int count = port.readBytes(buffer, buffer.length);
    progress = before + 2;
    if (unblocked) {
      restore();
      return Math.max(count, 0);
    }
    return count;
  }

  private synchronized void wakeGuard() {
    watching = true;
    if (guard == null && !stopped) {
      guard = LineClock.system().start("multidrop-serial " + name, this::watch);
    }
    LockSupport.unpark(guard);
  }

  /** Counts its own looks, not time, for a pause of the whole process holds up a read as well. */
  private void watch() {
    long seen = 0;
    int looks = 0;
    while (!stopped) {
      long now = progress;
      looks = now == seen ? looks + 1 : 0;
      seen = now;
      if (looks > 0 && now % 2 == 0) {
        watching = false;
        if (progress == now) {
          LockSupport.park(this);
        }
      } else {
        if (looks >= LOOKS_UNTIL_OVERDUE) {
          unblock();
        }
        LockSupport.parkNanos(this, READ_TIMEOUT.toNanos());
      }
    }
  }

  private synchronized void unblock() {
    unblocked = true;
    port.setComPortTimeouts(SerialPort.TIMEOUT_NONBLOCKING, 0, 0);
  }

  private synchronized void restore() {
    unblocked = false;
    setReadTimeout(port);
    LoggerFactory.getLogger(SerialLink.class)
        .warn(
            "A read of {} was overdue, so the port's settings were applied again. Unless this"
                + " machine was stalled, another program has changed them",
            name);
  }

  /** Ends the guard's thread, and waits for it. */
  void stop() {
    Thread thread;
    synchronized (this) {
      stopped = true;
      thread = guard;
    }
    if (thread != null) {
      LockSupport.unpark(thread);
      Threads.join(thread);
    }
  }
}
