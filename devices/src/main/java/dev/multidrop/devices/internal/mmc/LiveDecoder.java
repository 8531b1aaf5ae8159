package dev.multidrop.devices.internal.mmc;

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
  private static final List<RunMode> MODES = List.of(RunMode.values());

  private LiveDecoder() {}

  static LiveValues decode(Registers live, ChannelRegisters scaling) throws BusException {
    int status = live.unsigned(4);
    ChannelFault fault = fault(live, scaling);
    RunMode mode = field(scaling, "the run mode in WKNO", (status >> 8) & 0xF).oneOf(MODES);
    int step = (status >> 4) & 0xF;
    return new LiveValues(
        processValue(live, scaling),
        Counts.value(live.signed(1), 1),
        Counts.value(live.signed(2), 1),
        mode,
        fault,
        mode == RunMode.PROGRAM || mode == RunMode.HOLD
            ? Optional.of(new ProgramStep(step / 2 + 1, step % 2 == 1))
            : Optional.empty(),
        live.unsigned(3));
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
