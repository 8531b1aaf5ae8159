package dev.multidrop.examples.check;

import static dev.multidrop.examples.check.Finding.Result.CONFIRMED;
import static dev.multidrop.examples.check.Finding.Result.CONTRADICTED;
import static dev.multidrop.examples.check.Finding.Result.UNTESTED;

import dev.multidrop.core.BusException;
import dev.multidrop.core.DamagedReplyException;
import dev.multidrop.core.RefusedException;
import dev.multidrop.devices.mmc.MmcParameter;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Tests what is assumed of an MMC's holding registers. */
final class MmcSettingsExperiments {
  private static final int CHANNELS = 32;
  private static final int ALARM_BLOCK = 0x1000;
  private static final int ALARM_STRIDE = 8;
  private static final int ALARM_FLAGS = 0x110E;
  private static final int OTHER_ALARM_FLAGS = 0x1331;

  private final ModbusClient unit;
  private final Evidence evidence;
  private final List<MmcChannelWords> channels = new ArrayList<>();

  MmcSettingsExperiments(ModbusClient unit, Evidence evidence) {
    this.unit = unit;
    this.evidence = evidence;
  }

  /**
   * Tells whether a device has an MMC's settings. The scan also asks for the live values, and so
   * does not name a controller that contradicts what is assumed of them.
   */
  boolean isMmc() throws BusException {
    try {
      return unit.unit() <= 9
          && read(1).filter(MmcChannelWords::isKnown).isPresent()
          && Evidence.ask(() -> alarm(32)).isPresent();
    } catch (DamagedReplyException e) {
      return false;
    }
  }

  private Optional<MmcChannelWords> read(int channel) throws BusException {
    return Evidence.ask(() -> words(channel)).map(words -> new MmcChannelWords(channel, words));
  }

  private Registers words(int channel) throws BusException {
    return unit.readHoldingRegisters(MmcChannelWords.STRIDE * (channel - 1), MmcChannelWords.COUNT);
  }

  private Registers alarm(int number) throws BusException {
    return unit.readHoldingRegisters(ALARM_BLOCK + ALARM_STRIDE * (number - 1), 6);
  }

  /** Runs the experiments, and returns the channels that are fitted. */
  List<MmcChannelWords> run() throws BusException {
    evidence.test(Assumption.MMC_UNFITTED_CHANNEL, this::readChannels);
    evidence.test(Assumption.MMC_TEMPERATURES, this::temperatures);
    evidence.test(Assumption.MMC_LIMITS, this::limits);
    evidence.test(Assumption.MMC_ALARMS, this::alarms);
    evidence.test(Assumption.MMC_GAPS, this::gaps);
    return channels;
  }

  private void readChannels() throws BusException {
    Set<Finding.Result> reported = new HashSet<>();
    for (int number = 1; number <= CHANNELS; number++) {
      Optional<MmcChannelWords> words = read(number);
      if (words.filter(MmcChannelWords::isKnown).isPresent()) {
        channels.add(words.get());
      } else if (words.isPresent() ? words.get().isAllZeros() : !isIllegalAddress(number)) {
        if (reported.add(CONTRADICTED)) {
          String how = words.isPresent() ? "reads as zeros." : "fails, but not with exception 02.";
          evidence.found(CONTRADICTED, "Channel " + number + " " + how);
        }
      } else if (reported.add(CONFIRMED)) {
        evidence.found(CONFIRMED, "Channel " + number + " gives no settings, or unknown codes.");
      }
      evidence.forget();
    }
    if (reported.isEmpty()) {
      evidence.found(UNTESTED, "All channels are fitted.");
    }
  }

  /** Only this refusal tells the driver that a channel is not fitted. */
  private boolean isIllegalAddress(int channel) throws BusException {
    return Evidence.ask(
            () -> {
              try {
                words(channel);
                return false;
              } catch (RefusedException e) {
                if (e.code().orElse(0) == 2) {
                  return true;
                }
                throw e;
              }
            })
        .orElse(false);
  }

  private void temperatures() throws BusException {
    for (MmcChannelWords channel : sensors(false)) {
      boolean needsScaling = channel.get(MmcParameter.HIGH_LIMIT) > channel.type().max();
      if (judgeLimits(channel, needsScaling, "unscaled")) {
        return;
      }
    }
  }

  private void limits() throws BusException {
    for (MmcChannelWords channel : sensors(true)) {
      double high = channel.scaled(channel.get(MmcParameter.HIGH_LIMIT)).doubleValue();
      if (judgeLimits(channel, high > channel.type().max(), "unconverted")) {
        return;
      }
    }
  }

  /** Returns the channels with a temperature sensor in one unit, those that do not fit first. */
  private List<MmcChannelWords> sensors(boolean fahrenheit) {
    return channels.stream()
        .filter(channel -> !channel.type().isLinear() && channel.isFahrenheit() == fahrenheit)
        .sorted(Comparator.comparing(MmcChannelWords::limitsFitTheSensor))
        .toList();
  }

  /** Reports on a channel, unless its limits would fit its sensor without the assumption too. */
  private boolean judgeLimits(MmcChannelWords channel, boolean telling, String otherwise)
      throws BusException {
    boolean fits = channel.limitsFitTheSensor();
    if (fits && !telling) {
      return false;
    }
    // Type, Cut, Unit, Dp, Act, LoLt and HiLt, as the bytes of the finding.
    unit.readHoldingRegisters(channel.address(MmcParameter.INPUT_TYPE), 9);
    evidence.found(
        Finding.Result.of(fits),
        channel.limits()
            + (fits
                ? ". They fit the sensor's range, and " + otherwise + " they would not."
                : ", which is beyond the sensor's range."));
    return true;
  }

  private void alarms() throws BusException {
    for (int number = 1; number <= CHANNELS; number++) {
      Registers alarm = alarm(number);
      int watched = alarm.unsigned(0);
      if (alarm.unsigned(3) != 0 && (watched < 1 || watched > CHANNELS)) {
        evidence.found(CONTRADICTED, "Alarm " + number + " is in use, with ALPV " + watched + ".");
        return;
      }
      evidence.forget();
    }
    Optional<Integer> flags = flags(ALARM_FLAGS);
    Optional<Integer> others = flags(OTHER_ALARM_FLAGS);
    if (flags.isEmpty()) {
      evidence.found(CONTRADICTED, "The flags cannot be read at 0x110E with function 04.");
    } else if (flags.get() != 0) {
      evidence.found(CONFIRMED, "Flags are set at 0x110E.");
    } else if (others.orElse(0) != 0 && flags(ALARM_FLAGS).equals(flags)) {
      evidence.found(CONTRADICTED, "Flags are set at 0x1331, but not at 0x110E.");
    } else {
      evidence.found(UNTESTED, "None of alarms 1 to 16 is active.");
    }
  }

  private Optional<Integer> flags(int address) throws BusException {
    return Evidence.ask(() -> unit.readInputRegisters(address, 1).unsigned(0));
  }

  private void gaps() throws BusException {
    boolean read = Evidence.ask(() -> unit.readHoldingRegisters(ALARM_BLOCK + 5, 4)).isPresent();
    evidence.found(
        Finding.Result.of(read),
        "A read across the gap between two alarms " + (read ? "is answered." : "fails."));
  }
}
