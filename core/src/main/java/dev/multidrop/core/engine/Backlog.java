package dev.multidrop.core.engine;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.spi.Framing;

/** The received bytes that are not yet sorted, and their place in the stream of all bytes. */
final class Backlog {
  private Bytes bytes = Bytes.EMPTY;
  private long position;

  // The data of the damaged frames that the front is passing through.
  private long taintedFrom;
  private long taintedTo;

  Bytes bytes() {
    return bytes;
  }

  /** Returns the place of the first unsorted byte. */
  long position() {
    return position;
  }

  /** Returns the place of the next byte to arrive. */
  long end() {
    return position + bytes.length();
  }

  /**
   * Returns whether the front arrived after a request was sent, and so can be its echo or reply.
   */
  boolean isAfter(Send<?> send) {
    return position >= send.streamStart;
  }

  void append(Bytes more) {
    bytes = bytes.concat(more);
  }

  void advance(int count) {
    position += count;
    bytes = count == bytes.length() ? Bytes.EMPTY : bytes.skip(count);
  }

  /** Notes that a damaged frame starts at the front. */
  void taint(Framing framing, int length) {
    if (position >= taintedTo) {
      taintedFrom = position + framing.headerLength();
    }
    taintedTo = Math.max(taintedTo, position + length);
  }

  /** Returns whether a frame at the front lies within the data of a damaged one. */
  boolean isTainted(int length) {
    return position >= taintedFrom && position + length < taintedTo;
  }
}
