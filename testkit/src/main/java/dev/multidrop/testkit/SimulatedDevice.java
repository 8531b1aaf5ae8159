package dev.multidrop.testkit;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.internal.Check;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A device on a {@link SimulatedLine}. Extend it to simulate your own hardware.
 *
 * <p>A device has no thread. The line calls the protected methods while it holds the device's
 * monitor, so make the methods that tests call {@code synchronized}. State that changes with time
 * is worked out from {@link #nanoTime()} when it is next needed.
 */
public abstract class SimulatedDevice {
  private @Nullable LineClock clock;
  private long attachedAt;
  private LineSettings lineSettings = LineSettings.of(9600);
  private Duration turnaround = Duration.ofMillis(2);

  /** Creates a device that is on no line yet. */
  protected SimulatedDevice() {}

  /**
   * Sets how long the device takes from the end of a request to the start of its reply.
   *
   * @param turnaround zero to one hour; 2 ms unless set
   */
  public final synchronized void setTurnaround(Duration turnaround) {
    this.turnaround = Check.range("turnaround", turnaround, Duration.ZERO, Duration.ofHours(1));
  }

  /**
   * Tells whether a frame is for this device, by its address or as a broadcast. It must change
   * nothing, for a fault may yet keep the frame from arriving.
   *
   * @param frame a whole frame of any protocol
   * @return whether to call {@link #respond}
   */
  protected abstract boolean isAddressedBy(Bytes frame);

  /**
   * Acts on a frame that is for this device.
   *
   * @param frame the whole frame
   * @return the reply's bytes, or {@link Bytes#EMPTY} for silence
   */
  protected abstract Bytes respond(Bytes frame);

  /**
   * {@return the baud rate and parity that the device listens at; by default its line's} Stop bits
   * are not compared, as a receiver looks only at the first.
   */
  protected LineSettings listensAt() {
    return lineSettings;
  }

  /**
   * Is called once, when the device is added to a line.
   *
   * @param line the line's settings, for a device that has not been given its own
   */
  protected void addedTo(LineSettings line) {}

  /** {@return nanoseconds on the line's clock since the device was added; 0 until then} */
  protected final synchronized long nanoTime() {
    return clock == null ? 0 : clock.nanoTime() - attachedAt;
  }

  final synchronized void attach(LineClock lineClock, LineSettings settings) {
    if (clock != null) {
      throw new IllegalArgumentException(this + " is on a line already");
    }
    clock = lineClock;
    attachedAt = lineClock.nanoTime();
    lineSettings = settings;
    addedTo(settings);
  }

  final synchronized boolean hears(Bytes frame, LineSettings master) {
    LineSettings own = listensAt();
    return own.baudRate() == master.baudRate()
        && own.parity() == master.parity()
        && isAddressedBy(frame);
  }

  final synchronized Bytes deliver(Bytes frame) {
    return respond(frame);
  }

  final synchronized long turnaround() {
    return turnaround.toNanos();
  }
}
