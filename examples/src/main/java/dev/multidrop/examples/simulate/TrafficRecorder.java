package dev.multidrop.examples.simulate;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.Transport;
import dev.multidrop.core.spi.Link;
import dev.multidrop.examples.cli.Session;
import dev.multidrop.testkit.SimulatedLine;
import dev.multidrop.testkit.Traffic;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Copies what a served line has carried into a trace. A recorder watches a master's link, so this
 * plays the line's own record through a stand-in for one.
 */
final class TrafficRecorder {
  private final SimulatedLine line;
  private final Link recorded;
  private Traffic.@Nullable Entry latest;

  TrafficRecorder(SimulatedLine line, Session session) throws IOException, InterruptedException {
    this.line = line;
    recorded = session.traced(new StandIn()).newLink();
    recorded.connect();
  }

  /** Records what has happened since the last call. */
  @SuppressWarnings("ReferenceEquality") // Two entries may be equal, but only one is the latest.
  void catchUp() throws IOException, InterruptedException {
    List<Traffic.Entry> entries = line.traffic().entries();
    int next = entries.size();
    while (next > 0 && entries.get(next - 1) != latest) {
      next--;
    }
    for (Traffic.Entry entry : entries.subList(next, entries.size())) {
      latest = entry;
      if (entry.direction() == Traffic.Direction.REQUEST) {
        recorded.write(entry.bytes());
      } else {
        recorded.read(0);
      }
    }
  }

  private final class StandIn implements Transport, Link, LineClock {
    @Override
    public Link newLink() {
      return this;
    }

    @Override
    public LineSettings settings() {
      return line.settings();
    }

    @Override
    public LineClock clock() {
      return this;
    }

    @Override
    public void connect() {}

    @Override
    public void write(Bytes frame) {}

    @Override
    public Bytes read(long deadline) {
      return requireNonNull(latest).bytes();
    }

    @Override
    public long lastArrival() {
      return nanoTime();
    }

    @Override
    public void close() {}

    @Override
    public long nanoTime() {
      return latest == null ? 0 : latest.time().toNanos();
    }

    @Override
    public Instant instant() {
      return line.clock().instant();
    }

    @Override
    public Thread start(String name, Runnable work) {
      return line.clock().start(name, work);
    }

    @Override
    public void park(long deadline) {}

    @Override
    public void unpark(Thread thread) {}

    @Override
    public String toString() {
      return line.toString();
    }
  }
}
