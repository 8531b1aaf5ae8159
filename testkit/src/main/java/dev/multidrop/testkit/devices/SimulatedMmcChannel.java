package dev.multidrop.testkit.devices;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.internal.Check;
import dev.multidrop.testkit.internal.mmc.MmcLoop;
import dev.multidrop.testkit.internal.mmc.MmcParameter;
import dev.multidrop.testkit.internal.mmc.MmcRunMode;
import dev.multidrop.testkit.internal.mmc.MmcSettings;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;

/**
 * One channel of a {@link SimulatedMmc}, and its oven. Safe from any thread. The oven's
 * temperatures are in °C, from -273.15 to 10,000. Set-points and the process value are in the
 * channel's own unit, as its display shows them.
 */
public final class SimulatedMmcChannel {
  private final SimulatedMmc controller;
  private final int number;
  private final MmcLoop loop;

  SimulatedMmcChannel(SimulatedMmc controller, int number, MmcLoop loop) {
    this.controller = controller;
    this.number = number;
    this.loop = loop;
  }

  /** {@return the oven's true temperature in °C} */
  public double temperature() {
    return read(it -> it.plant.temperature);
  }

  /**
   * Puts the oven at a temperature, from which heater, cooler and ambient move it on. Ends a hold.
   *
   * @param celsius the temperature
   */
  public void setTemperature(double celsius) {
    place(celsius, false);
  }

  /**
   * Keeps the oven at a temperature, whatever the outputs do, until {@link #release}.
   *
   * @param celsius the temperature
   */
  public void holdTemperature(double celsius) {
    place(celsius, true);
  }

  private void place(double celsius, boolean held) {
    checkTemperature(celsius);
    change(
        it -> {
          it.plant.temperature = celsius;
          it.plant.held = held;
          it.input.signal = Double.NaN;
        });
  }

  /**
   * Feeds a linear input with a signal until {@link #release}. SCAL and SCAH correspond to 4 and 20
   * mA, -50 and 50 mV, or -10 and 10 V. Without a signal, a linear input shows the oven's
   * temperature, as through a matching transmitter; other input types always do.
   *
   * @param signal in mA, mV or V, as the input type says; -1000 to 1000
   */
  public void holdSignal(double signal) {
    Check.range("signal", signal, -1000, 1000);
    change(it -> it.input.signal = signal);
  }

  /** Ends a hold, and lets the oven drive the input again. */
  public void release() {
    change(
        it -> {
          it.plant.held = false;
          it.input.signal = Double.NaN;
        });
  }

  /**
   * Sets the temperature that the oven drifts to when both outputs are off.
   *
   * @param celsius 25 unless set
   */
  public void setAmbient(double celsius) {
    checkTemperature(celsius);
    change(it -> it.plant.ambient = celsius);
  }

  /**
   * Sets how the oven responds. Unless set, it warms by 5 °C a second at first, at full power.
   *
   * @param timeConstant 100 ms to 24 hours; 5 minutes unless set
   * @param heaterRise how far above ambient full heating ends, 0 to 10,000 K; 1500 unless set
   * @param coolerDrop how far below ambient full cooling ends, 0 to 10,000 K; 100 unless set
   */
  public void setThermalConstants(Duration timeConstant, double heaterRise, double coolerDrop) {
    Check.range("time constant", timeConstant, Duration.ofMillis(100), Duration.ofDays(1));
    Check.range("heater rise", heaterRise, 0, 10_000);
    Check.range("cooler drop", coolerDrop, 0, 10_000);
    change(it -> it.plant.setConstants(timeConstant.toNanos() / 1e9, heaterRise, coolerDrop));
  }

  /** Breaks the sensor's wire. Only the status word tells: the process value stays as it was. */
  public void openWire() {
    change(it -> it.input.open = true);
  }

  /** Mends the sensor's wire. */
  public void reconnectWire() {
    change(it -> it.input.open = false);
  }

  /**
   * Makes the channel report an error, whatever its input, until {@link #clearError}.
   *
   * @param error the error
   */
  public void forceError(SimulatedMmc.StatusError error) {
    requireNonNull(error, "error");
    change(it -> it.input.forced = error);
  }

  /** Ends a forced error. */
  public void clearError() {
    change(it -> it.input.forced = null);
  }

  /** {@return the process value that the controller reports, in the channel's unit} */
  public double processValue() {
    return read(it -> it.input.processValue() / it.settings.countsPerUnit());
  }

  /** {@return the set-point, SV, in the channel's unit} */
  public double setPoint() {
    return read(it -> it.settings.get(MmcParameter.SV) / it.settings.countsPerUnit());
  }

  /** {@return the set-point that a ramp or program has reached, in the channel's unit} */
  public double workingSetPoint() {
    return read(it -> it.sequencer.setPoint() / it.settings.countsPerUnit());
  }

  /**
   * Changes the set-point in RAM, and leaves the run mode as it is.
   *
   * @param setPoint in the channel's unit, LoLt to HiLt
   */
  public void setSetPoint(double setPoint) {
    change(it -> store(setPoint));
  }

  /**
   * Changes the set-point in RAM, and puts the channel in automatic control.
   *
   * @param setPoint in the channel's unit, LoLt to HiLt
   */
  public void controlAt(double setPoint) {
    change(
        it -> {
          store(setPoint);
          it.settings.set(MmcParameter.RUN, MmcRunMode.AUTOMATIC.code);
        });
  }

  private void store(double setPoint) {
    MmcSettings.Channel settings = loop.settings;
    double scale = settings.countsPerUnit();
    double low = settings.get(MmcParameter.LOLT) / scale;
    Check.range("set-point", setPoint, low, settings.get(MmcParameter.HILT) / scale);
    settings.set(MmcParameter.SV, (int) Math.round(setPoint * scale));
  }

  /** {@return the heater's power, 0 to 100 %} */
  public double heaterOutput() {
    return read(it -> 100 * it.heater());
  }

  /** {@return the cooler's power, 0 to 100 %} */
  public double coolerOutput() {
    return read(it -> 100 * it.cooler());
  }

  private void checkTemperature(double celsius) {
    Check.range("temperature", celsius, -273.15, 10_000);
  }

  private double read(ToDoubleFunction<MmcLoop> value) {
    synchronized (controller) {
      controller.now();
      return value.applyAsDouble(loop);
    }
  }

  private void change(Consumer<MmcLoop> change) {
    synchronized (controller) {
      controller.now();
      change.accept(loop);
      loop.refresh();
    }
  }

  @Override
  public String toString() {
    return "channel " + number + " of " + controller;
  }
}
