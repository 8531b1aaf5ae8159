package dev.multidrop.testkit;

import dev.multidrop.core.LineClock;
import dev.multidrop.core.SerialTransport;
import dev.multidrop.core.internal.Threads;
import dev.multidrop.core.spi.Link;
import java.io.IOException;

/** Serves a simulated line on a serial port. */
final class SerialLineServer implements LineServer {
  private final Link link;
  private final Thread thread;

  private SerialLineServer(Link link, Thread thread) {
    this.link = link;
    this.thread = thread;
  }

  static SerialLineServer start(MasterPort master, SerialTransport port) throws IOException {
    Link link = port.newLink();
    try {
      link.connect();
    } catch (IOException e) {
      throw new IOException("Cannot open " + port + ": " + e.getMessage() + ".", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("Interrupted while opening " + port, e);
    }
    ServedMaster served = new ServedMaster(link, master, false);
    return new SerialLineServer(link, LineClock.system().start("multidrop-simulator", served::run));
  }

  @Override
  public boolean isRunning() {
    return thread.isAlive();
  }

  @Override
  public void close() {
    link.close();
    Threads.join(thread);
  }
}
