package dev.multidrop.testkit.internal.mmc;

import static dev.multidrop.testkit.internal.mmc.MmcParameter.ACT;
import static dev.multidrop.testkit.internal.mmc.MmcParameter.COUT;
import static dev.multidrop.testkit.internal.mmc.MmcParameter.EROP;
import static dev.multidrop.testkit.internal.mmc.MmcParameter.HILT;
import static dev.multidrop.testkit.internal.mmc.MmcParameter.HOUT;
import static dev.multidrop.testkit.internal.mmc.MmcParameter.LOLT;
import static dev.multidrop.testkit.internal.mmc.MmcParameter.SPOF;

import dev.multidrop.testkit.devices.SimulatedMmc.StatusError;
import java.util.ArrayList;
import java.util.List;

/** One MMC channel with its plant: input, set-point, two outputs, and the alarms that watch it. */
public final class MmcLoop {
  /** The parameters of the two outputs. */
  private enum Output {
    FIRST(MmcParameter.O1CT, MmcParameter.O1UL, MmcParameter.O1UH, 1),
    SECOND(MmcParameter.O2CT, MmcParameter.O2UL, MmcParameter.O2UH, 2);

    final MmcParameter cycle;
    final MmcParameter low;
    final MmcParameter high;
    final int onErrorBit;

    Output(MmcParameter cycle, MmcParameter low, MmcParameter high, int onErrorBit) {
      this.cycle = cycle;
      this.low = low;
      this.high = high;
      this.onErrorBit = onErrorBit;
    }
  }

  public final MmcSettings.Channel settings;
  public final MmcPlant plant = new MmcPlant();
  public final MmcInput input;
  public final MmcSequencer sequencer;
  final List<MmcAlarm> alarms = new ArrayList<>();
  private double heater;
  private double cooler;
  private boolean atRest;

  MmcLoop(MmcSettings.Channel settings) {
    this.settings = settings;
    input = new MmcInput(settings);
    sequencer = new MmcSequencer(settings);
  }

  void powerOn() {
    input.powerOn();
    sequencer.powerOn();
  }

  /** Takes up a change of settings or inputs at once, with no time passing. */
  public void refresh() {
    control(0);
    atRest = false;
  }

  /** Lets samples pass. After one that changed nothing, the rest would not either. */
  void run(long samples) {
    long left = samples;
    for (; left > 0 && !atRest; left--) {
      boolean moved = plant.advance(heater, cooler);
      atRest = !control(1) && !moved;
    }
    sequencer.skip(left);
  }

  private boolean control(int samples) {
    boolean busy = input.sample(plant.temperature, samples);
    busy |= sequencer.advance(samples, input.unfiltered());
    double heaterBefore = heater;
    double coolerBefore = cooler;
    drive();
    for (int i = 0; i < alarms.size(); i++) {
      busy |= alarms.get(i).judge(this, samples);
    }
    return busy || heater != heaterBefore || cooler != coolerBefore;
  }

  private void drive() {
    double heat = settings.get(HOUT) / 1000.0;
    double cool = settings.get(COUT) / 1000.0;
    if (sequencer.mode().isClosedLoop()) {
      double error = sequencer.setPoint() + settings.get(SPOF) - input.unfiltered();
      double demand = plant.demand(error / settings.countsPerKelvin());
      heat = heats() ? demand : 0;
      cool = -demand;
    }
    heater = level(heats() ? Output.FIRST : Output.SECOND, heat);
    cooler = level(heats() ? Output.SECOND : Output.FIRST, cool);
  }

  private boolean heats() {
    return settings.get(ACT) != 0;
  }

  private double level(Output output, double wanted) {
    if (sequencer.isIdle() || settings.get(output.cycle) <= MmcParameter.RETRANSMIT_PV) {
      return 0;
    } else if (input.error() != null) {
      return (settings.get(EROP) & output.onErrorBit) != 0 ? 1 : 0;
    }
    double limited =
        clamp(wanted, settings.get(output.low) / 1000.0, settings.get(output.high) / 1000.0);
    return clamp(limited, 0, sequencer.ceiling());
  }

  private static double clamp(double value, double low, double high) {
    return value > high ? high : value > low ? value : Math.min(low, high);
  }

  public double heater() {
    return heater;
  }

  public double cooler() {
    return cooler;
  }

  /** Returns PV, OUT1, OUT2, FLAG or WKNO, by its offset in the channel's live values. */
  int live(int offset) {
    return switch (offset) {
      case 0 -> input.processValue();
      case 1 -> tenths(Output.FIRST, heats() ? heater : cooler);
      case 2 -> tenths(Output.SECOND, heats() ? cooler : heater);
      case 4 -> status();
      default -> 0; // The manual does not say what FLAG holds.
    };
  }

  private int tenths(Output output, double level) {
    double shown =
        switch (settings.get(output.cycle)) {
          case MmcParameter.RETRANSMIT_PV -> shareOfRange(input.processValue());
          case MmcParameter.RETRANSMIT_SV -> shareOfRange(sequencer.setPoint());
          default -> level;
        };
    return (int) Math.round(1000 * shown);
  }

  private double shareOfRange(double counts) {
    int span = Math.max(1, settings.get(HILT) - settings.get(LOLT));
    return clamp((counts - settings.get(LOLT)) / span, 0, 1);
  }

  private int status() {
    StatusError error = input.error();
    return (error == null ? 0 : errorCode(error) << 12) | sequencer.status();
  }

  private static int errorCode(StatusError error) {
    return switch (error) {
      case OPEN_WIRE -> 1;
      case CONVERTER -> 2;
      case MEMORY -> 3;
      case AUTO_TUNE -> 4;
      case ABOVE_HIGH_LIMIT -> 5;
      case BELOW_LOW_LIMIT -> 6;
    };
  }
}
