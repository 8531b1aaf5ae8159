package dev.multidrop.core;

import dev.multidrop.core.spi.Framing;
import dev.multidrop.core.spi.Link;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/** A transport whose links tell a trace of all that they do. */
final class RecordedTransport implements Transport {
  private final Transport transport;
  private final TraceWriter trace;

  RecordedTransport(Transport transport, TraceWriter trace) {
    this.transport = transport;
    this.trace = trace;
  }

  @Override
  public Link newLink() {
    return new RecordedLink(transport.newLink());
  }

  @Override
  public LineSettings settings() {
    return transport.settings();
  }

  @Override
  public LineClock clock() {
    return transport.clock();
  }

  @Override
  public boolean isRemote() {
    return transport.isRemote();
  }

  @Override
  public Optional<Framing> framing() {
    return transport.framing();
  }

  @Override
  public String toString() {
    return transport.toString();
  }

  private final class RecordedLink implements Link {
    private final Link link;
    private final AtomicBoolean ended = new AtomicBoolean();

    RecordedLink(Link link) {
      this.link = link;
    }

    @Override
    public void connect() throws IOException, InterruptedException {
      try {
        link.connect();
      } catch (IOException e) {
        throw failed(e);
      }
      trace.event(
          clock().nanoTime(), "open " + settings(), clock().instant() + " " + transport.toString());
    }

    @Override
    public void write(Bytes frame) throws IOException {
      // First, for a frame may have acted even if the write then fails or the program dies.
      trace.sent(clock().nanoTime(), frame);
      try {
        link.write(frame);
      } catch (IOException e) {
        throw failed(e);
      }
    }

    @Override
    public Bytes read(long deadline) throws IOException, InterruptedException {
      try {
        Bytes bytes = link.read(deadline);
        if (!bytes.isEmpty()) {
          trace.received(link.lastArrival(), bytes, settings());
        }
        return bytes;
      } catch (IOException e) {
        throw failed(e);
      }
    }

    private IOException failed(IOException e) {
      end("lost", String.valueOf(e.getMessage()));
      return e;
    }

    private void end(String how, String comment) {
      if (!ended.getAndSet(true)) {
        trace.event(clock().nanoTime(), how, comment);
      }
    }

    @Override
    public long lastArrival() {
      return link.lastArrival();
    }

    @Override
    public void close() {
      end("closed", "");
      link.close();
    }

    @Override
    public void abort() {
      end("lost", "given up by the bus");
      link.abort();
    }
  }
}
