package dev.multidrop.core.internal;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Calls users' listeners so that one that throws harms nothing. */
public final class Listeners {
  private static final Logger LOG = LoggerFactory.getLogger(Listeners.class);

  private Listeners() {}

  /** Runs a listener, and logs whatever it throws. */
  public static void tell(Runnable listener) {
    try {
      listener.run();
    } catch (Throwable thrown) {
      LOG.warn("A listener threw; carrying on", thrown);
    }
  }
}
