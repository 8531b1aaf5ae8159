package dev.multidrop.examples.simulate;

import dev.multidrop.core.LineSettings;
import dev.multidrop.modbus.Endpoints;
import java.net.URL;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a simulated line is served.
 *
 * @param serialPort its name, or empty for a TCP port on the loopback address
 * @param gateway whether the TCP port speaks Modbus TCP
 * @param options as an endpoint has them after its name, with the question mark; or empty
 */
record Place(String serialPort, int tcpPort, boolean gateway, String options) {
  private static final Pattern URL = Pattern.compile("(?i)(modbus-)?tcp://([^:/]*):([0-9]{1,5})/?");

  /** Reads an endpoint. Unlike a master's, it may have port 0, which is any free one. */
  static Place parse(String endpoint, int usualPort) {
    String name = endpoint.replaceFirst("\\?.*", "");
    String options = endpoint.substring(name.length());
    if (!name.contains("://")) {
      return new Place(name, usualPort, false, options);
    }
    Matcher url = URL.matcher(name);
    if (!url.matches()) {
      throw new IllegalArgumentException(
          name + " is not of the form tcp://host:port or modbus-tcp://host:port");
    }
    if (!Set.of("127.0.0.1", "localhost").contains(url.group(2))) {
      throw new IllegalArgumentException(
          "The line is served on 127.0.0.1 only, not on " + url.group(2));
    }
    return new Place("", Integer.parseInt(url.group(3)), url.group(1) != null, options);
  }

  /** Returns the settings that the options give, or empty without options. */
  Optional<LineSettings> settings() {
    return options.isEmpty()
        ? Optional.empty()
        : Optional.of(Endpoints.parse(name(Math.max(1, tcpPort)) + options).settings());
  }

  /** Returns the endpoint without its options, once the TCP port is known. */
  String name(int port) {
    return serialPort.isEmpty()
        ? (gateway ? "modbus-" : "") + "tcp://127.0.0.1:" + port
        : serialPort;
  }
}
