package dev.multidrop.core;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.link.SerialLink;
import dev.multidrop.core.spi.Link;
import org.jspecify.annotations.Nullable;

/**
 * A local serial port. Immutable; nothing is opened until a {@link Bus} is.
 *
 * <p>On Java 24 and later, start the JVM with {@code --enable-native-access=ALL-UNNAMED} (on the
 * module path, {@code =com.fazecast.jSerialComm}) to avoid a warning.
 */
public final class SerialTransport implements Transport {
  private final String port;
  private final LineSettings settings;
  private final @Nullable Rs485Mode rs485;

  private SerialTransport(String port, LineSettings settings, @Nullable Rs485Mode rs485) {
    if (port.isBlank()) {
      throw new IllegalArgumentException(
          "the port name is blank; give one such as /dev/ttyUSB0 or COM3");
    }
    this.port = port;
    this.settings = requireNonNull(settings, "settings");
    this.rs485 = rs485;
  }

  /**
   * {@return a port at 8N1}
   *
   * @param port such as {@code /dev/ttyUSB0}, {@code ttyUSB0}, {@code /dev/serial/by-id/...} or
   *     {@code COM3}; a symbolic link is followed anew on every reopening
   * @param baudRate bits per second
   */
  public static SerialTransport of(String port, int baudRate) {
    return of(port, LineSettings.of(baudRate));
  }

  /**
   * {@return a port with a given parity and stop bits}
   *
   * @param port as for {@link #of(String, int)}
   * @param settings such as {@code LineSettings.of(9600).withStopBits(2)}
   */
  public static SerialTransport of(String port, LineSettings settings) {
    return new SerialTransport(port, settings, null);
  }

  /**
   * {@return this port with the kernel's RS-485 mode switched on} Without this call the mode stays
   * as the system set it.
   *
   * @param mode how RTS drives the transmitter
   */
  public SerialTransport withRs485Mode(Rs485Mode mode) {
    return new SerialTransport(port, settings, requireNonNull(mode, "mode"));
  }

  /**
   * Runs work at JVM shutdown while serial ports can still be written, such as switching a heater
   * off. An ordinary shutdown hook races with the one that closes every port.
   *
   * @param work what to run
   */
  public static void beforeShutdown(Runnable work) {
    SerialLink.beforeShutdown(requireNonNull(work, "work"));
  }

  @Override
  public Link newLink() {
    return new SerialLink(port, settings, rs485);
  }

  @Override
  public LineSettings settings() {
    return settings;
  }

  @Override
  public String toString() {
    return port + " at " + settings;
  }
}
