package dev.multidrop.core.spi;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineClock;
import java.io.IOException;

/**
 * One connection to a line: bytes in and out. One thread at a time uses it, except that {@link
 * #close()} may come from any. Times are readings of the transport's {@link LineClock}.
 */
public interface Link extends AutoCloseable {
  /**
   * Opens the connection. Called once.
   *
   * @throws IOException with a message that gives the cause and its remedy
   * @throws InterruptedException if the thread is interrupted while it waits
   */
  void connect() throws IOException, InterruptedException;

  /**
   * Hands over a whole frame. May return before it has left the wire.
   *
   * @param frame what to send
   * @throws IOException if the link is lost
   */
  void write(Bytes frame) throws IOException;

  /**
   * Takes the bytes that have arrived, waiting for the first one if there are none.
   *
   * <p>An empty result is proof that the line was silent until the deadline, and the bus decides by
   * it that a reply will not come. This thread can be stalled at any point, for any time, while
   * bytes pile up. So a link must first see that the deadline has passed, then look in every place
   * where bytes can wait, be it the system's buffer or another thread, and return none only if that
   * look found none.
   *
   * @param deadline when to stop waiting; if it has passed, only what is there already is taken
   * @return the bytes, or none once the deadline has passed
   * @throws IOException if the link is lost or closed
   * @throws InterruptedException if the thread is interrupted while it waits
   */
  Bytes read(long deadline) throws IOException, InterruptedException;

  /**
   * {@return a time no earlier than the arrival of the last byte read} Gaps count from it. The time
   * at which {@link #read} took the byte will do; a time from before it looked will not.
   */
  long lastArrival();

  /** Lets a frame that is being sent finish, ends a waiting call, and frees every resource. */
  @Override
  void close();

  /**
   * Closes a link that is given up as lost, so that nothing written to it is delivered later. A
   * request that has been reported as failed must not act after one that follows it.
   */
  default void abort() {
    close();
  }
}
