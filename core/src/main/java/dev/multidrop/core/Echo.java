package dev.multidrop.core;

/** Whether the adapter hands back what was sent. */
public enum Echo {
  /**
   * Find out from the traffic. Until a read has shown it, a write whose reply equals its request
   * waits one reply timeout for a second copy, once, and then takes the single copy as the reply.
   */
  AUTO,
  /** The adapter echoes: the first copy of a request is never the reply. */
  ON,
  /** The adapter does not echo. */
  OFF
}
