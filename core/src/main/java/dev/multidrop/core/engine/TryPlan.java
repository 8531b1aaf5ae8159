package dev.multidrop.core.engine;

import dev.multidrop.core.spi.Exchange;
import dev.multidrop.core.spi.Repeat;

/**
 * The tries that a call may make. The first ones may be quick: they wait only as long as the device
 * has been seen to need, so that a lost reply does not hold up the line.
 *
 * @param tries how many in all
 * @param quickTries how many of them are quick
 * @param patience how long those wait
 */
record TryPlan(int tries, int quickTries, long patience) {
  /** With these, a device that loses every fifth reply costs a timeout once in 625 calls. */
  private static final int QUICK_TRIES = 3;

  /**
   * Plans a call. A poll's quick tries come on top of those that the settings give it, so a device
   * that turns slow fails no poll. A gateway that numbers requests queues them, and is not hurried.
   */
  static TryPlan of(
      Exchange<?> exchange, Caller caller, Rules rules, Paces paces, boolean gateway) {
    int tries = caller.mayRetry() ? rules.triesFor(exchange) : 1;
    if (!caller.isPolling() || exchange.repeat() != Repeat.SAFE || gateway) {
      return new TryPlan(tries, 0, Paces.FULL);
    }
    if (!caller.mayRetry()) {
      return new TryPlan(1, 1, paces.forProbe(exchange.device()));
    }
    long patience = tries > 1 ? paces.forQuickTry(exchange.device()) : Paces.FULL;
    int quick = patience == Paces.FULL ? 0 : QUICK_TRIES;
    return new TryPlan(tries + quick, quick, patience);
  }

  long patienceOf(int attempt) {
    return attempt <= quickTries ? patience : Paces.FULL;
  }
}
