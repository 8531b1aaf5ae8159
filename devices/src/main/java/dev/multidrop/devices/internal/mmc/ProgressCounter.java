package dev.multidrop.devices.internal.mmc;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.internal.Listeners;
import dev.multidrop.devices.mmc.MmcProgress;

/** Numbers the steps of a backup or restore for its listener. */
final class ProgressCounter {
  private final MmcProgress listener;
  private final int total;
  private int done;

  ProgressCounter(MmcProgress listener, int total) {
    this.listener = requireNonNull(listener, "progress");
    this.total = total;
  }

  void stepDone(String step) {
    int count = ++done;
    Listeners.tell(() -> listener.stepDone(count, total, step));
  }
}
