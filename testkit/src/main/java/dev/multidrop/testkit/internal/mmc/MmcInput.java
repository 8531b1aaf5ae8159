package dev.multidrop.testkit.internal.mmc;

import static dev.multidrop.testkit.internal.mmc.MmcParameter.CUT;
import static dev.multidrop.testkit.internal.mmc.MmcParameter.FILT;
import static dev.multidrop.testkit.internal.mmc.MmcParameter.HILT;
import static dev.multidrop.testkit.internal.mmc.MmcParameter.LOLT;
import static dev.multidrop.testkit.internal.mmc.MmcParameter.PVOF;
import static dev.multidrop.testkit.internal.mmc.MmcParameter.SCAH;
import static dev.multidrop.testkit.internal.mmc.MmcParameter.SCAL;

import dev.multidrop.testkit.devices.SimulatedMmc.StatusError;
import org.jspecify.annotations.Nullable;

/** The input of an MMC channel: turns a temperature or a signal into counts and an error. */
public final class MmcInput {
  private static final int CUT_LOW = 1;
  private static final int CUT_HIGH = 2;
  private static final double FILTER_AT_REST = 1e-6;

  /** In mA, mV or V; NaN while the plant drives the input. */
  public double signal = Double.NaN;

  public boolean open;
  public @Nullable StatusError forced;

  private final MmcSettings.Channel settings;
  private double measured;
  private double filtered;
  private double filteredScale;

  MmcInput(MmcSettings.Channel settings) {
    this.settings = settings;
  }

  void powerOn() {
    filteredScale = 0;
  }

  /** Measures, after 0 or 1 samples have passed, and returns whether the value moved. */
  boolean sample(double celsius, int samples) {
    if (open) {
      // The manual gives no marker. A plausible value is the worst that a master can meet.
      return false;
    }
    double before = filtered;
    measured = measure(celsius);
    // FiLt is in tenths of a second, which is also the sampling time.
    int lag = settings.get(FILT);
    double scale = settings.countsPerKelvin();
    if (lag <= 0 || scale != filteredScale || Math.abs(measured - filtered) < FILTER_AT_REST) {
      filtered = measured;
      filteredScale = scale;
    } else {
      filtered += (measured - filtered) * samples / (lag + 0.5);
    }
    return filtered != before;
  }

  private double measure(double celsius) {
    MmcInputType type = settings.type();
    double counts = settings.countsOf(celsius);
    if (!type.isLinear()) {
      return counts + settings.get(PVOF);
    }
    if (!Double.isNaN(signal)) {
      counts =
          settings.get(SCAL) + type.fraction(signal) * (settings.get(SCAH) - settings.get(SCAL));
    }
    counts += settings.get(PVOF);
    if ((settings.get(CUT) & CUT_LOW) != 0) {
      counts = Math.max(counts, settings.get(LOLT));
    }
    return (settings.get(CUT) & CUT_HIGH) != 0 ? Math.min(counts, settings.get(HILT)) : counts;
  }

  /** Returns the counts before the filter, which is there only to steady the display. */
  double unfiltered() {
    return measured;
  }

  /** Returns the PV register, which saturates. */
  public int processValue() {
    return (int) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, Math.rint(filtered)));
  }

  @Nullable StatusError error() {
    if (forced != null) {
      return forced;
    } else if (open) {
      return StatusError.OPEN_WIRE;
    }
    double counts = Math.rint(filtered);
    if (counts > settings.get(HILT)) {
      return StatusError.ABOVE_HIGH_LIMIT;
    }
    return counts < settings.get(LOLT) ? StatusError.BELOW_LOW_LIMIT : null;
  }
}
