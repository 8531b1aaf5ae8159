package dev.multidrop.devices.internal.ex9000;

import dev.multidrop.core.BusAction;
import dev.multidrop.core.BusCall;
import dev.multidrop.core.BusException;
import dev.multidrop.core.RefusedException;
import java.util.Optional;

/**
 * A read that the manuals leave in doubt, so that a module's firmware may lack it. A module lacks
 * it if it refuses it, or ignores it repeatedly while it answers other requests; it is then not
 * asked again. Once the module has answered it, every failure is an error.
 */
final class OptionalRead<T> {
  /** One or two silences could be lost frames. */
  private static final int TRIES = 3;

  private final BusCall<T> read;
  private final BusAction proofOfLife;
  private volatile boolean answered;
  private volatile boolean lacking;

  OptionalRead(BusCall<T> read, BusAction proofOfLife) {
    this.read = read;
    this.proofOfLife = proofOfLife;
  }

  /** Returns the value, or nothing if the module lacks the read. */
  Optional<T> get() throws BusException {
    for (int tries = 1; !lacking; tries++) {
      try {
        T value = read.call();
        answered = true;
        return Optional.of(value);
      } catch (BusException e) {
        if (answered || !(e.isSilence() || isUnknownRequest(e))) {
          throw e;
        }
        if (e.isSilence()) {
          proofOfLife.run();
        }
        lacking = !e.isSilence() || tries == TRIES;
      }
    }
    return Optional.empty();
  }

  /** Returns whether the module has been found to lack the read. */
  boolean isLacking() {
    return lacking;
  }

  /** Modbus exceptions above 03, such as "busy", say nothing of what a module has. */
  private static boolean isUnknownRequest(BusException e) {
    return e instanceof RefusedException refused && refused.code().orElse(0) <= 3;
  }
}
