package dev.multidrop.testkit;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A fault that has been injected into a line. */
public final class ActiveFault {
  private final Fault fault;
  private final @Nullable SimulatedDevice device;
  private final SplittableRandom random;
  private final AtomicLong strikes = new AtomicLong();
  private volatile boolean removed;

  ActiveFault(Fault fault, @Nullable SimulatedDevice device) {
    this.fault = fault;
    this.device = device;
    random = new SplittableRandom(fault.seed);
  }

  /** {@return how often it has struck} A test can assert that its fault did happen. */
  public long strikes() {
    return strikes.get();
  }

  /** Ends the fault. Bytes that are already on their way still arrive. */
  public void remove() {
    removed = true;
  }

  boolean isRemoved() {
    return removed;
  }

  /** Gives the fault its chance at one stage of an exchange. */
  void consider(Fault.Stage stage, Transmission exchange) {
    if (stage == fault.stage
        && !removed
        && strikes.get() < fault.limit
        && (device == null || exchange.listeners.contains(device))
        && (stage != Fault.Stage.REPLY || !exchange.reply.isEmpty())
        && (fault.rate == 1 || random.nextDouble() < fault.rate)) {
      strikes.incrementAndGet();
      exchange.faults.add(fault);
      fault.effect.apply(exchange, this);
    }
  }

  /** Keeps the request from this fault's device, or from all. */
  void deafen(Transmission exchange) {
    exchange.deaf.addAll(device == null ? exchange.listeners : List.of(device));
  }

  SplittableRandom random() {
    return random;
  }

  @Override
  public String toString() {
    return fault + (device == null ? "" : " at " + device);
  }
}
