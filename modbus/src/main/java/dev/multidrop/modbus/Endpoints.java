package dev.multidrop.modbus;

import dev.multidrop.core.LineSettings;
import dev.multidrop.core.SerialTransport;
import dev.multidrop.core.TcpTransport;
import dev.multidrop.core.Transport;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Turns text, as from a configuration file or a command line, into a transport.
 *
 * <pre>
 * /dev/ttyUSB0
 * COM3?baud=19200&amp;format=8E1
 * COM3?format=7E1&amp;framing=ascii
 * tcp://host:4001?baud=115200
 * modbus-tcp://host
 * </pre>
 *
 * <p>The keys are {@code baud} (9600 unless given), {@code format} (8N1), {@code framing} ({@code
 * rtu} or {@code ascii}; not for {@code modbus-tcp}), {@code pause} after connecting (such as
 * {@code 500ms} or {@code 2s}), and for a serial port {@code dtr} and {@code rts} ({@code on} or
 * {@code off}). Letter case and spaces do not matter, except within a port's name.
 */
public final class Endpoints {
  private static final Pattern SPACE = Pattern.compile("[\\h\\v\\uFEFF]+");
  private static final Pattern EDGES = Pattern.compile("^[\\h\\v\\uFEFF]+|[\\h\\v]+$");
  private static final Pattern SERVER =
      Pattern.compile("(?:\\[([^\\]]+)]|([^:/\\[\\]@]+))(?::(\\d{1,9}))?/?");

  /** Nothing, a server without its scheme or its slashes, or keys without their question mark. */
  private static final Pattern NO_PORT_NAME =
      Pattern.compile("|[^/\\\\]+:\\d+|(modbus-)?tcp:.*|.*[&=].*");

  private static final Pattern PAUSE = Pattern.compile("(\\d{1,7})(ms|s)");
  private static final int MODBUS_PORT = 502;

  private final Map<String, String> options = new HashMap<>();

  private Endpoints(String query, List<String> keys) {
    for (String option : plain(query).split("&", -1)) {
      String[] parts = option.split("=", 2);
      if (option.isEmpty()) {
        continue;
      }
      if (!keys.contains(parts[0])) {
        throw new IllegalArgumentException(
            "the key \"" + parts[0] + "\" is unknown here; use " + String.join(", ", keys));
      }
      if (parts.length == 1 || options.put(parts[0], parts[1]) != null) {
        throw new IllegalArgumentException("give \"" + parts[0] + "\" one value, as in baud=19200");
      }
    }
  }

  /**
   * {@return the transport that a text names} Nothing is opened.
   *
   * @param text a serial port's name, {@code tcp://HOST:PORT} for a device server in raw mode, or
   *     {@code modbus-tcp://HOST[:PORT]}; then, after a question mark, any keys
   * @throws IllegalArgumentException if it names none; the message gives what is valid
   */
  public static Transport parse(String text) {
    try {
      // A Windows device path, \\?\COM3, has a question mark of its own.
      String whole = EDGES.matcher(text).replaceAll("");
      int mark = whole.indexOf('?', whole.startsWith("\\\\?") ? 3 : 0);
      return mark < 0
          ? parse(whole, "")
          : parse(whole.substring(0, mark), whole.substring(mark + 1));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "Cannot use the endpoint \"" + text + "\": " + e.getMessage(), e);
    }
  }

  private static Transport parse(String place, String query) {
    String[] url = plain(place).split("://", 2);
    if (url.length == 1) {
      if (NO_PORT_NAME.matcher(url[0]).matches()) {
        throw new IllegalArgumentException(
            "give a serial port's name, tcp://HOST:PORT or modbus-tcp://HOST[:PORT], and any keys after a question mark");
      }
      return new Endpoints(query, List.of("baud", "format", "framing", "pause", "dtr", "rts"))
          .port(EDGES.matcher(place).replaceAll(""));
    }
    return switch (url[0]) {
      case "tcp" -> {
        Endpoints raw = new Endpoints(query, List.of("baud", "format", "framing", "pause"));
        yield raw.framed(raw.server(url[1], 0));
      }
      case "modbus-tcp" ->
          new ModbusTcpTransport(
              new Endpoints(query, List.of("baud", "format", "pause")).server(url[1], MODBUS_PORT));
      default ->
          throw new IllegalArgumentException(
              "the scheme \""
                  + url[0]
                  + "\" is unknown; use tcp:// for a device server in raw mode, or modbus-tcp://");
    };
  }

  private static String plain(String text) {
    return SPACE.matcher(text).replaceAll("").toLowerCase(Locale.ROOT);
  }

  private Transport port(String name) {
    SerialTransport port = SerialTransport.of(name, settings()).withPauseAfterConnect(pause());
    if (hasSevenBits()) {
      port = port.withDataBits(7);
    }
    if (options.containsKey("dtr")) {
      port = port.withDtr(is("dtr", "on", "off"));
    }
    if (options.containsKey("rts")) {
      port = port.withRts(is("rts", "on", "off"));
    }
    return framed(port);
  }

  private TcpTransport server(String address, int usualPort) {
    Matcher parts = SERVER.matcher(address);
    if (!parts.matches() || (parts.group(3) == null && usualPort == 0)) {
      throw new IllegalArgumentException(
          "give the server as HOST:PORT, with an IPv6 address in square brackets");
    }
    String host = parts.group(1) != null ? parts.group(1) : parts.group(2);
    int port = parts.group(3) == null ? usualPort : Integer.parseInt(parts.group(3));
    return TcpTransport.of(host, port, settings()).withPauseAfterConnect(pause());
  }

  private Transport framed(Transport line) {
    if (is("framing", "ascii", "rtu")) {
      return ModbusAsciiTransport.over(line);
    }
    if (hasSevenBits()) {
      throw new IllegalArgumentException("Modbus RTU needs 8 data bits; with 7, add framing=ascii");
    }
    return line;
  }

  private boolean hasSevenBits() {
    return options.getOrDefault("format", "").startsWith("7");
  }

  private LineSettings settings() {
    String baud = options.getOrDefault("baud", "9600");
    String format = options.getOrDefault("format", "8n1");
    if (!baud.matches("\\d{1,9}")) {
      throw badValue("baud", "a whole number, such as 9600 or 115200");
    }
    if (!format.matches("[78][neo][12]")) {
      throw badValue(
          "format", "8 or 7 data bits, parity N, E or O, and 1 or 2 stop bits, such as 8N1 or 8E1");
    }
    return LineSettings.parse(baud + " 8" + format.substring(1));
  }

  private Duration pause() {
    Matcher parts = PAUSE.matcher(options.getOrDefault("pause", "0s"));
    if (!parts.matches()) {
      throw badValue("pause", "a whole number with ms or s, such as 500ms or 2s");
    }
    return Duration.ofMillis(
        Long.parseLong(parts.group(1)) * (parts.group(2).equals("s") ? 1000 : 1));
  }

  private boolean is(String key, String yes, String no) {
    String value = options.getOrDefault(key, no);
    if (!value.equals(yes) && !value.equals(no)) {
      throw badValue(key, no + " or " + yes);
    }
    return value.equals(yes);
  }

  private IllegalArgumentException badValue(String key, String valid) {
    return new IllegalArgumentException(
        key + " must be " + valid + ", but is \"" + options.get(key) + '"');
  }
}
