package dev.multidrop.modbus;

import dev.multidrop.core.LineClock;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.Transport;
import dev.multidrop.core.spi.Framing;
import dev.multidrop.core.spi.Link;
import dev.multidrop.modbus.internal.AsciiFraming;
import java.util.Optional;

/**
 * A line whose Modbus devices speak Modbus ASCII rather than RTU. Every client and facade works on
 * it unchanged, those for DCON included. Immutable.
 */
public final class ModbusAsciiTransport implements Transport {
  private final Transport line;

  private ModbusAsciiTransport(Transport line) {
    this.line = line;
  }

  /**
   * {@return a line with Modbus ASCII}
   *
   * @param line a serial port, often with 7 data bits and even parity; or a device server that
   *     passes the line's bytes unchanged
   * @throws IllegalArgumentException if the line has a framing already
   */
  public static ModbusAsciiTransport over(Transport line) {
    if (line.framing().isPresent()) {
      throw new IllegalArgumentException(
          line
              + " has a framing already. Modbus ASCII needs a serial port, or a TcpTransport to a server that passes the line's bytes unchanged");
    }
    return new ModbusAsciiTransport(line);
  }

  @Override
  public Link newLink() {
    return line.newLink();
  }

  @Override
  public LineSettings settings() {
    return line.settings();
  }

  @Override
  public LineClock clock() {
    return line.clock();
  }

  @Override
  public boolean isRemote() {
    return line.isRemote();
  }

  @Override
  public Optional<Framing> framing() {
    return Optional.of(AsciiFraming.INSTANCE);
  }

  @Override
  public String toString() {
    return line + " in Modbus ASCII";
  }
}
