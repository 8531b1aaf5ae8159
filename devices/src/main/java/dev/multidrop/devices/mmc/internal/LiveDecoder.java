package dev.multidrop.devices.mmc.internal;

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

  static LiveValues decode(Registers live, Block scaling) throws BusException {
    int status = live.unsigned(4);
    ChannelFault fault = field(scaling, "the error in WKNO", status >> 12).oneOf(FAULTS);
    RunMode mode = field(scaling, "the run mode in WKNO", (status >> 8) & 0xF).oneOf(MODES);
    int step = (status >> 4) & 0xF;
    double value = Counts.value(live.signed(0), scaling.decimals());
    Quality quality = quality(fault);
    return new LiveValues(
        quality == Quality.OK
            ? Reading.of(value, scaling.unit())
            : Reading.without(quality, scaling.unit()),
        Counts.value(live.signed(1), 1),
        Counts.value(live.signed(2), 1),
        mode,
        fault,
        mode == RunMode.PROGRAM || mode == RunMode.HOLD
            ? Optional.of(new ProgramStep(step / 2 + 1, step % 2 == 1))
            : Optional.empty(),
        live.unsigned(3));
  }

  private static Word field(Block scaling, String name, int code) {
    return new Word(scaling.device(), "channel", scaling.channel(), name, code);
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
