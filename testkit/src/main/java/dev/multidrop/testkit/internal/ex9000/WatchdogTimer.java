package dev.multidrop.testkit.internal.ex9000;

import dev.multidrop.dcon.DconCodec;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** A module's host watchdog. All but the running timer is in EEPROM. */
public final class WatchdogTimer {
  private static final long NANOS_PER_TENTH = 100_000_000;
  private static final int TRIPPED_BIT = 0x04;

  private final LongSupplier clock;
  private boolean enabled;
  private int tenths = 0xFF;
  private boolean tripped;
  private int trips;
  private long fedAt;

  public WatchdogTimer(LongSupplier clock) {
    this.clock = clock;
  }

  /** Trips if the time has run out, and tells whether it did so just now. */
  public boolean tripIfDue() {
    if (!enabled || clock.getAsLong() - fedAt < tenths * NANOS_PER_TENTH) {
      return false;
    }
    enabled = false;
    tripped = true;
    trips++;
    return true;
  }

  public void feed() {
    fedAt = clock.getAsLong();
  }

  /** Stores the settings and starts a new interval. */
  public void set(boolean enabled, int tenths) {
    this.enabled = enabled;
    this.tenths = tenths;
    feed();
  }

  public void clearTrip() {
    tripped = false;
  }

  public void resetTrips() {
    trips = 0;
  }

  public boolean isEnabled() {
    return enabled;
  }

  public boolean isTripped() {
    return tripped;
  }

  public int tenths() {
    return tenths;
  }

  public Duration timeout() {
    return Duration.ofNanos(tenths * NANOS_PER_TENTH);
  }

  public int trips() {
    return trips;
  }

  /** Answers {@code ~AA0} to {@code ~AA3EVV}; null for any other command. */
  public @Nullable String answer(DconRequest request, int enabledBit) {
    if (request.is("~0")) {
      return request.done((enabled ? enabledBit : 0) | (tripped ? TRIPPED_BIT : 0));
    }
    if (request.is("~1")) {
      clearTrip();
      return request.done();
    }
    if (request.is("~2")) {
      return request.done((enabled ? "1" : "0") + DconCodec.hex(tenths));
    }
    if (request.is("~3hhh")) {
      if (request.digit(2) > 1 || request.pair(3) == 0) {
        return request.refused();
      }
      set(request.digit(2) == 1, request.pair(3));
      return request.done();
    }
    return null;
  }

  @Override
  public String toString() {
    return (enabled ? "enabled" : "disabled")
        + (" " + timeout().toMillis() + " ms ")
        + (tripped ? "tripped" : "clear")
        + (" trips " + trips);
  }
}
