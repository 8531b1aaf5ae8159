package dev.multidrop.testkit;

import dev.multidrop.core.Bytes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One request and what the devices and faults make of it. Times are in nanoseconds. */
final class Transmission {
  record Babble(ActiveFault fault, long length) {}

  final Bytes request;
  final long silenceBefore;
  final List<SimulatedDevice> listeners = new ArrayList<>(1);
  final List<SimulatedDevice> deaf = new ArrayList<>();
  final List<Fault> faults = new ArrayList<>();

  boolean unplugged;
  boolean echoed;
  @Nullable Babble babble;
  Bytes foreign = Bytes.EMPTY;
  Bytes before = Bytes.EMPTY;
  Bytes reply = Bytes.EMPTY;
  Bytes after = Bytes.EMPTY;
  long delay;
  int pieceLength = Integer.MAX_VALUE;
  long piecePause;

  /** The reply in pieces with their recorded times, if a trace is being replayed. */
  List<TraceFile.Arrival> recorded = List.of();

  Transmission(Bytes request, long silenceBefore) {
    this.request = request;
    this.silenceBefore = silenceBefore;
  }
}
