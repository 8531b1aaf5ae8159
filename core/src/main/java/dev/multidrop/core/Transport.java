package dev.multidrop.core;

import dev.multidrop.core.spi.Framing;
import dev.multidrop.core.spi.Link;
import java.util.Optional;

/**
 * The way to a line: a serial port, a serial device server, or the simulator. A transport holds no
 * resource; the bus opens a link from it, and another whenever that one is lost. Its {@code
 * toString()} names it in messages.
 */
public interface Transport {
  /** {@return a new link, not yet connected} */
  Link newLink();

  /** {@return how characters are sent, from which the bus derives gaps and wire times} */
  LineSettings settings();

  /** {@return the clock that everything on this line keeps time by} */
  default LineClock clock() {
    return LineClock.system();
  }

  /**
   * {@return whether a network lies between here and the line} Such a link can die without a sign,
   * so the bus reconnects after repeated total silence.
   */
  default boolean isRemote() {
    return false;
  }

  /**
   * {@return the framing that this line is set to, such as Modbus TCP; empty if every protocol uses
   * its usual one} A transport that wraps another must pass this on.
   */
  default Optional<Framing> framing() {
    return Optional.empty();
  }
}
