package dev.multidrop.examples;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.devices.ex9000.Protocol;
import dev.multidrop.devices.scan.BusScan;
import dev.multidrop.devices.scan.FoundDevice;
import dev.multidrop.devices.scan.ScanListener;
import java.io.PrintWriter;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import picocli.CommandLine.Option;

/** Scans the addresses that the command line gives, with progress on standard error. */
final class Finder {
  private static final String NUMBER = "(0[xX][0-9a-fA-F]{1,2}|[0-9]{1,3})";
  private static final Pattern RANGE = Pattern.compile(NUMBER + "(?:-" + NUMBER + ")?");

  @Option(
      names = "--addresses",
      paramLabel = "LIST",
      description = "Such as 1-8, 1,4,17 or 0x00-0xFF (default: ${DEFAULT-VALUE}).")
  private String list = "1-32";

  private Set<Integer> addresses() {
    Set<Integer> addresses = new TreeSet<>();
    for (String part : list.split(",", -1)) {
      Matcher range = RANGE.matcher(part.strip());
      int first = range.matches() ? number(range.group(1)) : -1;
      int last = first < 0 || range.group(2) == null ? first : number(range.group(2));
      if (first < 0 || last < first || last > 255) {
        throw new IllegalArgumentException(
            "--addresses takes numbers and rising ranges in 0..255, such as 1-8,17; not '"
                + part
                + "'");
      }
      IntStream.rangeClosed(first, last).forEach(addresses::add);
    }
    return addresses;
  }

  /** Reads an address in decimal, or in hex after 0x. */
  static int address(String text) {
    int address = text.matches(NUMBER) ? number(text) : -1;
    if (address < 0 || address > 255) {
      throw new IllegalArgumentException(
          "an address is a number in 0..255, such as 2 or 0x02; not '" + text + "'");
    }
    return address;
  }

  private static int number(String text) {
    return text.length() > 2 && !Character.isDigit(text.charAt(1))
        ? Integer.decode(text)
        : Integer.parseInt(text);
  }

  /** Opens the line, unless the addresses are wrong. */
  Bus open(Endpoint endpoint) throws BusException {
    addresses();
    return endpoint.open();
  }

  List<FoundDevice> scan(Bus bus, PrintWriter err) throws BusException {
    BusScan scan = BusScan.of(bus).addresses(addresses());
    err.print("Scanning addresses " + list + " at " + bus.settings() + ":");
    ScanListener progress =
        new ScanListener() {
          @Override
          public void onProgress(int done, int total) {
            if (10 * done / total > 10 * (done - 1) / total) {
              err.print(" " + 100 * done / total + "%");
              err.flush();
            }
          }
        };
    try {
      return scan.listener(progress).run();
    } finally {
      err.println();
    }
  }

  /** Returns a device's address with its protocol. DCON's is in hex, as its manuals have it. */
  static String label(FoundDevice device) {
    return device.protocol() == Protocol.DCON
        ? "DCON 0x" + device.id().address()
        : "Modbus " + device.address();
  }
}
