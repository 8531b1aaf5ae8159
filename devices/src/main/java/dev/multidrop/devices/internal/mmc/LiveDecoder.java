package dev.multidrop.devices.internal.mmc;

import dev.multidrop.core.BusCall;
import dev.multidrop.core.BusException;
import dev.multidrop.devices.Quality;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.mmc.ChannelFault;
import dev.multidrop.devices.mmc.LiveValues;
import dev.multidrop.devices.mmc.ProgramStep;
import dev.multidrop.devices.mmc.RunMode;
import dev.multidrop.modbus.Registers;
import java.util.List;
import java.util.Optional;

/** Decodes the five live registers of a channel: PV, OUT1, OUT2, FLAG and the status word WKNO. */
final class LiveDecoder {
  private static final List<ChannelFault> FAULTS = List.of(ChannelFault.values());
  private static final List<RunMode> MODES = UnscaledCodec.RUN_MODES;

  private LiveDecoder() {}

  /**
   * The manual leaves the digits below an error blank, and those below the hold mode.
   *
   * @param runRegister is asked for the run mode during an error
   */
  static LiveValues decode(
      Registers live, ChannelRegisters scaling, BusCall<Optional<RunMode>> runRegister)
      throws BusException {
    ChannelFault fault = fault(live, scaling);
    int modeDigit = (live.unsigned(4) >> 8) & 0xF;
    int step = (live.unsigned(4) >> 4) & 0xF;
    RunMode shown =
        modeDigit > 0 && modeDigit < MODES.size() ? MODES.get(modeDigit) : RunMode.UNKNOWN;
    RunMode mode =
        fault == ChannelFault.NONE
            ? field(scaling, "the run mode in WKNO", modeDigit).oneOf(MODES)
            : runRegister.call().orElse(shown);
    boolean hasStep =
        mode == shown && (mode == RunMode.PROGRAM || (mode == RunMode.HOLD && step != 0));
    return new LiveValues(
        processValue(live, scaling),
        Counts.value(live.signed(1), 1),
        Counts.value(live.signed(2), 1),
        mode,
        fault,
        hasStep ? Optional.of(new ProgramStep(step / 2 + 1, step % 2 == 1)) : Optional.empty(),
        live.unsigned(3));
  }

  /** Beyond a limit, the counts are a measurement unless something has held them back. */
  static Reading ignoringLimits(Registers live, ChannelRegisters setup) throws BusException {
    int counts = live.signed(0);
    boolean measured =
        switch (fault(live, setup)) {
          case ABOVE_HIGH_LIMIT -> counts > setup.highLimit() && counts < setup.inputMaximum();
          case BELOW_LOW_LIMIT -> counts < setup.lowLimit() && counts > setup.inputMinimum();
          default -> false;
        };
    return measured
        ? Reading.of(Counts.value(counts, setup.decimals()), setup.unit())
        : processValue(live, setup);
  }

  /** Of the status word, only the error bears on the value. */
  static Reading processValue(Registers live, ChannelRegisters scaling) throws BusException {
    Quality quality = quality(fault(live, scaling));
    double value = Counts.value(live.signed(0), scaling.decimals());
    return quality == Quality.OK
        ? Reading.of(value, scaling.unit())
        : Reading.without(quality, scaling.unit());
  }

  private static ChannelFault fault(Registers live, ChannelRegisters scaling) throws BusException {
    return field(scaling, "the error in WKNO", live.unsigned(4) >> 12).oneOf(FAULTS);
  }

  private static RegisterValue field(ChannelRegisters scaling, String name, int code) {
    return new RegisterValue(scaling.device(), "channel", scaling.channel(), name, code);
  }

  private static Quality quality(ChannelFault fault) {
    return switch (fault) {
      case NONE, AUTO_TUNE -> Quality.OK;
      case OPEN_WIRE -> Quality.OPEN_WIRE;
      case CONVERTER, MEMORY -> Quality.DEVICE_FAULT;
      case ABOVE_HIGH_LIMIT -> Quality.OVER_RANGE;
      case BELOW_LOW_LIMIT -> Quality.UNDER_RANGE;
    };
  }
}
