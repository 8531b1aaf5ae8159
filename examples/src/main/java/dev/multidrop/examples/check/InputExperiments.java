package dev.multidrop.examples.check;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.dcon.DconCodec;
import dev.multidrop.devices.DconAnalogInputs;
import dev.multidrop.devices.Device;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.RtdModule;
import dev.multidrop.devices.ex9000.ChannelSet;
import dev.multidrop.devices.ex9000.DataFormat;
import dev.multidrop.devices.ex9000.RtdModel;
import dev.multidrop.devices.scan.FoundDevice;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tests what is assumed of the analog and RTD modules on DCON. */
final class InputExperiments {
  private static final Set<Integer> PARITY_CODES = Set.of(0x00, 0x10, 0x11);

  private final @Nullable Device facade;
  private final Evidence evidence;
  private final DconQuestions module;

  InputExperiments(Bus bus, FoundDevice device, Evidence evidence) {
    this.evidence = evidence;
    facade = device.facade(bus).orElse(null);
    module = new DconQuestions(bus, device);
  }

  void run() throws BusException {
    if (facade instanceof DconAnalogInputs inputs) {
      evidence.test(Assumption.DCON_DISABLED_CHANNELS, () -> disabledChannels(inputs));
    }
    if (facade instanceof RtdModule.Dcon sensors) {
      evidence.test(Assumption.RTD_OHMS_FORMAT, () -> ohmsFormat(sensors));
      if (sensors.model() == RtdModel.EX_9015) {
        evidence.test(Assumption.EX9015_PARITY, this::parity);
      }
    }
  }

  private void disabledChannels(DconAnalogInputs inputs) throws BusException {
    ChannelSet enabled = inputs.enabledChannels();
    List<Integer> disabled =
        IntStream.range(0, inputs.channelCount())
            .filter(i -> !enabled.contains(i))
            .boxed()
            .toList();
    if (disabled.isEmpty() || disabled.size() == inputs.channelCount()) {
      return;
    }
    boolean hex = inputs.dataFormat() == DataFormat.HEX;
    List<String> fields =
        Pattern.compile(hex ? ".{1,4}" : "[+-][^+\\- ]*| {1,7}")
            .matcher(module.once("#AA").substring(1))
            .results()
            .map(match -> match.group())
            .toList();
    boolean leftOut = fields.size() == inputs.channelCount() - disabled.size();
    boolean empty =
        fields.size() == inputs.channelCount()
            && disabled.stream().allMatch(i -> fields.get(i).matches(" +|[+-]?[0.]+"));
    String seen =
        leftOut ? "left out" : empty ? "blank or zero" : "neither blank, zero nor left out";
    evidence.found(
        Finding.Result.of(leftOut || empty),
        "The fields of the disabled channels " + disabled + " are " + seen + ".");
  }

  /** The module's own diagnosis tells which channels the driver must not take for good. */
  private void ohmsFormat(RtdModule.Dcon sensors) throws BusException {
    if (sensors.dataFormat() != DataFormat.OHMS) {
      return;
    }
    ChannelSet faulty = sensors.faultyChannels();
    if (faulty.equals(ChannelSet.of())) {
      return;
    }
    sensors.refresh();
    evidence.forget();
    List<Reading> readings = sensors.readAll();
    if (sensors.faultyChannels().equals(faulty)) {
      boolean noticed =
          IntStream.range(0, readings.size())
              .filter(faulty::contains)
              .noneMatch(channel -> readings.get(channel).isOk());
      evidence.found(
          Finding.Result.of(noticed),
          "It reports the channels "
              + faulty
              + " as out of range, and they read "
              + readings
              + ".");
    }
  }

  private void parity() throws BusException {
    int type = module.configuration().typeCode();
    boolean parity = PARITY_CODES.contains(type);
    evidence.found(
        Finding.Result.of(parity),
        "TT is "
            + DconCodec.hex(type)
            + ", which is "
            + (parity ? "a" : "no")
            + " code for a parity.");
  }
}
