package dev.multidrop.examples.check;

import static dev.multidrop.examples.check.Finding.Result.CONFIRMED;
import static dev.multidrop.examples.check.Finding.Result.CONTRADICTED;

import dev.multidrop.core.BusException;
import dev.multidrop.devices.mmc.MmcParameter;
import dev.multidrop.devices.mmc.RunMode;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Tests what is assumed of an MMC's live values, by comparing them with its settings. */
final class MmcLiveExperiments {
  private static final int ASSUMED_BLOCK = 0x1130;

  /** Where an example in the manual reads a process value. */
  private static final int OTHER_BLOCK = 0x1000;

  private static final int LAST_ERROR = 6;

  /** PV, OUT1, OUT2, FLAG and WKNO of one channel, and the bytes that they came in. */
  private record Live(MmcChannelWords channel, Registers words, List<String> exchanges) {
    boolean isAllZeros() {
      return words.equals(Registers.of(0, 0, 0, 0, 0));
    }

    int error() {
      return words.unsigned(4) >> 12;
    }

    int mode() {
      return (words.unsigned(4) >> 8) & 0xF;
    }
  }

  private final ModbusClient unit;
  private final List<MmcChannelWords> channels;
  private final Evidence evidence;
  private List<Live> live = List.of();

  MmcLiveExperiments(ModbusClient unit, List<MmcChannelWords> channels, Evidence evidence) {
    this.unit = unit;
    this.channels = channels;
    this.evidence = evidence;
  }

  void run() throws BusException {
    if (!channels.isEmpty()) {
      evidence.test(Assumption.MMC_LIVE_VALUES, this::place);
      evidence.test(Assumption.MMC_STATUS_WORD, this::statusWord);
      evidence.test(Assumption.MMC_OUTPUTS, this::outputs);
    }
  }

  /** Reads each fitted channel at a block, up to the first that fails. */
  private List<Live> read(int block) throws BusException {
    List<Live> all = new ArrayList<>();
    for (MmcChannelWords channel : channels) {
      int address = block + 0x10 * (channel.number() - 1);
      Optional<Registers> words = Evidence.ask(() -> unit.readInputRegisters(address, 5));
      if (words.isEmpty()) {
        break;
      }
      all.add(new Live(channel, words.get(), evidence.forget()));
    }
    return all;
  }

  /** The two blocks overlap, so one that is elsewhere shows only in its last channels. */
  private void place() throws BusException {
    List<Live> assumed = read(ASSUMED_BLOCK);
    if (assumed.size() < channels.size()) {
      evidence.found(
          CONTRADICTED,
          "Channel " + channels.get(assumed.size()).number() + " cannot be read there.");
      return;
    }
    List<Live> zeros = assumed.stream().filter(Live::isAllZeros).toList();
    List<Live> other = zeros.isEmpty() ? List.of() : read(OTHER_BLOCK);
    evidence.forget();
    if (other.size() == channels.size() && other.stream().noneMatch(Live::isAllZeros)) {
      report(
          CONTRADICTED,
          zeros.get(0),
          "is all zeros there, and every channel has values from 0x1000 on");
    } else if (zeros.size() == channels.size()) {
      report(CONTRADICTED, zeros.get(0), "is all zeros there, as all the others are");
    } else {
      live = assumed;
      Live first = assumed.stream().filter(one -> !one.isAllZeros()).findFirst().orElseThrow();
      String value = first.channel().scaled(first.words().signed(0)).toPlainString();
      report(
          CONFIRMED,
          first,
          "reads " + value + " there; compare that with a panel or a thermometer");
    }
  }

  private void statusWord() throws BusException {
    Live running = null;
    for (Live one : live) {
      if (one.error() > LAST_ERROR) {
        report(CONTRADICTED, one, "has the error " + one.error() + ", which the manual lacks");
        return;
      }
      int run = one.channel().get(MmcParameter.RUN_MODE);
      if (one.error() == 0 && one.mode() != run && isStillIn(one.channel())) {
        report(CONTRADICTED, one, "has Run at " + run + ", but " + one.mode() + " in bits 11-8");
        return;
      }
      if (running == null && one.error() == 0 && run != 0 && one.mode() == run) {
        running = one;
      }
    }
    if (running != null) {
      report(CONFIRMED, running, "has Run at " + running.mode() + ", and the same in bits 11-8");
    }
  }

  /** A channel may have changed its mode since its settings were read. */
  private boolean isStillIn(MmcChannelWords channel) throws BusException {
    return unit.readHoldingRegisters(channel.address(MmcParameter.RUN_MODE), 1).signed(0)
        == channel.get(MmcParameter.RUN_MODE);
  }

  private void outputs() throws BusException {
    Live inTenths = null;
    for (Live one : live) {
      for (int output = 1; output <= 2; output++) {
        int counts = one.words().unsigned(output);
        boolean retransmits = one.channel().get(MmcParameter.outputCycle(output)) < 0;
        boolean inStandby = one.channel().mode() == RunMode.STANDBY && !retransmits;
        if (counts > 1000 || (counts > 0 && inStandby && isStillIn(one.channel()))) {
          String when = inStandby ? " in standby" : "";
          report(CONTRADICTED, one, "has OUT" + output + " at " + counts + when);
          return;
        }
        inTenths = inTenths == null && counts > 100 ? one : inTenths;
      }
    }
    if (inTenths != null) {
      report(CONFIRMED, inTenths, "has an output between 100 and 1000, which fits only tenths");
    }
  }

  private void report(Finding.Result result, Live one, String predicate) {
    evidence.recall(one.exchanges());
    evidence.found(result, "Channel " + one.channel().number() + " " + predicate + ".");
  }
}
