package dev.multidrop.examples.commissioning;

import dev.multidrop.dcon.Checksum;
import dev.multidrop.devices.ex9000.BaudRate;
import dev.multidrop.devices.ex9000.Protocol;
import dev.multidrop.examples.cli.Numbers;
import dev.multidrop.examples.cli.Typos;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The settings that {@code configure} is asked to change. */
final class Wishes {
  @Option(names = "--set-address", paramLabel = "ADDRESS", description = "Such as 2 or 0x0A.")
  private @Nullable String address;

  @Option(
      names = "--set-baud",
      paramLabel = "RATE",
      description = "1200 to 115200. Needs INIT mode.")
  private @Nullable String baudRate;

  @Option(names = "--set-checksum", paramLabel = "on|off", description = "Needs INIT mode.")
  private @Nullable String checksum;

  @Option(names = "--set-protocol", paramLabel = "dcon|modbus", description = "Needs INIT mode.")
  private @Nullable String protocol;

  @Option(
      names = "--set-range",
      paramLabel = "RANGE",
      description =
          "10V, 5V, 1V, 500mV, 150mV or 20mA; a sensor such as PT100_385_0_TO_200; or a type code"
              + " such as 0x22.")
  private @Nullable String range;

  @Option(
      names = "--channel",
      paramLabel = "N",
      description = "Set the range of this RTD channel only (default: of all).")
  private @Nullable Integer channel;

  /** Refuses every wrong value, and returns whether anything is to be changed. */
  boolean check() {
    if (channel != null && range == null) {
      throw new IllegalArgumentException("--channel goes with --set-range.");
    }
    return List.of(address(), baudRate(), checksum(), protocol(), range()).stream()
        .anyMatch(Optional::isPresent);
  }

  Optional<Integer> address() {
    return Optional.ofNullable(address).map(Numbers::address);
  }

  Optional<BaudRate> baudRate() {
    Map<String, BaudRate> rates =
        Typos.named(List.of(BaudRate.values()), rate -> Integer.toString(rate.bitsPerSecond()));
    return Optional.ofNullable(baudRate).map(word -> Typos.choose("--set-baud", word, rates));
  }

  Optional<Checksum> checksum() {
    return Optional.ofNullable(checksum)
        .map(word -> Numbers.onOrOff("--set-checksum", word) ? Checksum.ON : Checksum.OFF);
  }

  Optional<Protocol> protocol() {
    Map<String, Protocol> protocols = Typos.named(List.of(Protocol.values()), Wishes::name);
    return Optional.ofNullable(protocol)
        .map(word -> Typos.choose("--set-protocol", word, protocols));
  }

  Optional<RangeChoice> range() {
    return Optional.ofNullable(range).map(RangeChoice::named);
  }

  @Nullable Integer channel() {
    return channel;
  }

  static String name(Protocol protocol) {
    return protocol == Protocol.DCON ? "DCON" : "Modbus";
  }
}
