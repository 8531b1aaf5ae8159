package dev.multidrop.core;

/**
 * Is told when a bus loses its port or socket, and when it has one again. The two events alternate.
 * They run one at a time and in order on a thread of their own, so a slow listener holds up no
 * call. What a listener throws is logged and dropped.
 */
public interface LinkListener {
  /**
   * The link has failed during a call, or could not be opened again.
   *
   * @param cause the reason and its remedy
   */
  default void onLinkDown(LinkDownException cause) {}

  /** The link is open again. */
  default void onLinkUp() {}
}
