package dev.multidrop.modbus;

import dev.multidrop.core.LineSettings;
import dev.multidrop.core.TcpTransport;
import dev.multidrop.core.Transport;
import dev.multidrop.core.spi.Framing;
import dev.multidrop.core.spi.Link;
import dev.multidrop.modbus.internal.TcpFraming;
import java.time.Duration;
import java.util.Optional;

/**
 * A Modbus TCP server: a device on the network, or a gateway to an RS-485 line. Every Modbus client
 * and facade works on it unchanged, one request at a time; DCON does not. Immutable; nothing is
 * opened until a bus is.
 */
public final class ModbusTcpTransport implements Transport {
  private final TcpTransport socket;
  private final Optional<Framing> framing = Optional.of(new TcpFraming());

  ModbusTcpTransport(TcpTransport socket) {
    this.socket = socket;
  }

  /**
   * {@return a server; if it is a gateway, its line is taken to run at 9600 8N1}
   *
   * @param host a name or an address; a name is looked up on every connection
   * @param port the TCP port, as a rule 502
   */
  public static ModbusTcpTransport of(String host, int port) {
    return new ModbusTcpTransport(TcpTransport.of(host, port));
  }

  /**
   * {@return a gateway whose line runs at given settings}
   *
   * @param host a name or an address
   * @param port the TCP port, as a rule 502
   * @param settings what the gateway's serial side is set to. They time deadlines and plan reads;
   *     they do not configure the gateway.
   */
  public static ModbusTcpTransport of(String host, int port, LineSettings settings) {
    return new ModbusTcpTransport(TcpTransport.of(host, port, settings));
  }

  /**
   * {@return this server with another limit on connecting}
   *
   * @param timeout as for {@link TcpTransport#withConnectTimeout}
   */
  public ModbusTcpTransport withConnectTimeout(Duration timeout) {
    return new ModbusTcpTransport(socket.withConnectTimeout(timeout));
  }

  /**
   * {@return this server with a pause after every connection, for one that is deaf at first}
   *
   * @param pause as for {@link TcpTransport#withPauseAfterConnect}
   */
  public ModbusTcpTransport withPauseAfterConnect(Duration pause) {
    return new ModbusTcpTransport(socket.withPauseAfterConnect(pause));
  }

  @Override
  public Link newLink() {
    return socket.newLink();
  }

  @Override
  public LineSettings settings() {
    return socket.settings();
  }

  @Override
  public boolean isRemote() {
    return true;
  }

  @Override
  public Optional<Framing> framing() {
    return framing;
  }

  @Override
  public String toString() {
    return "modbus-" + socket;
  }
}
