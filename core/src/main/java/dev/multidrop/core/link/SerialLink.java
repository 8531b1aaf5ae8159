package dev.multidrop.core.link;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.Rs485Mode;
import dev.multidrop.core.spi.Link;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A serial port through jSerialComm. */
public final class SerialLink implements Link {
  private static final boolean WINDOWS = File.separatorChar == '\\';

  private static final long ADAPTER_DELAY = Duration.ofMillis(30).toNanos();

  // jSerialComm reports a port that this JVM holds with the error code of a missing one.
  private static final Set<String> OPEN_PORTS = ConcurrentHashMap.newKeySet();

  private record Open(String device, SerialPort port, PortReader reader) {}

  private final LineClock clock = LineClock.system();

  private final String name;
  private final PortOptions options;
  private final Function<String, SerialPort> ports;
  private volatile @Nullable Open open;
  private boolean closed;
  private volatile long sentBy;

  /** Creates a link that is not yet connected. */
  public SerialLink(String name, PortOptions options) {
    this(name, options, device -> SerialPort.getCommPort(device));
  }

  SerialLink(String name, PortOptions options, Function<String, SerialPort> ports) {
    this.name = name;
    this.options = options;
    this.ports = ports;
  }

  /** Runs {@code work} at shutdown, before jSerialComm closes every port. */
  public static void beforeShutdown(Runnable work) {
    SerialPort.addShutdownHook(new Thread(work, "multidrop-shutdown"));
  }

  @Override
  public void connect() throws IOException, InterruptedException {
    openPort();
    Pause.sitOut(this, options.pauseAfterConnect());
  }

  private synchronized void openPort() throws IOException {
    if (closed) {
      throw new IOException("the port was closed");
    }
    String device =
        WINDOWS ? PortName.onWindows(name) : PortName.onPosix(name, Path.of("/dev")).toString();
    if (!OPEN_PORTS.add(device)) {
      throw new IOException(OpenErrors.OPEN_HERE);
    }
    try {
      SerialPort port = ports.apply(device);
      configure(port);
      if (!port.openPort(0)) {
        throw new IOException(OpenErrors.explain(port.getLastErrorCode(), WINDOWS));
      }
      open = new Open(device, port, new PortReader(port, name));
    } catch (SerialPortInvalidPortException e) {
      throw new IOException("it vanished while it was being opened", e);
    } catch (LinkageError e) {
      throw OpenErrors.noNativeLibrary(e);
    } finally {
      if (open == null) {
        OPEN_PORTS.remove(device);
      }
    }
  }

  private void configure(SerialPort port) {
    LineSettings settings = options.settings();
    Rs485Mode rs485 = options.rs485();
    int stopBits = settings.stopBits() == 2 ? SerialPort.TWO_STOP_BITS : SerialPort.ONE_STOP_BIT;
    int parity =
        switch (settings.parity()) {
          case NONE -> SerialPort.NO_PARITY;
          case EVEN -> SerialPort.EVEN_PARITY;
          case ODD -> SerialPort.ODD_PARITY;
        };
    port.setComPortParameters(settings.baudRate(), options.dataBits(), stopBits, parity);
    port.setComPortTimeouts(
        SerialPort.TIMEOUT_READ_SEMI_BLOCKING, PortReader.READ_TIMEOUT_MILLIS, 0);
    if (!options.dtr()) {
      port.clearDTR();
    }
    if (!options.rts()) {
      port.clearRTS();
    }
    if (rs485 == null) {
      // Opening would otherwise switch off a mode that was set at boot.
      port.disableRs485ModeControl();
    } else {
      port.setRs485ModeParameters(
          true,
          rs485.rtsHighWhileSending(),
          micros(rs485.delayBeforeSend()),
          micros(rs485.delayAfterSend()));
    }
  }

  private static int micros(Duration delay) {
    return (int) delay.toMillis() * 1000;
  }

  @Override
  public void write(Bytes frame) throws IOException {
    SerialPort port = opened().port();
    sentBy =
        clock.nanoTime() + options.settings().wireTime(frame.length()).toNanos() + ADAPTER_DELAY;
    if (port.writeBytes(frame.toArray(), frame.length()) != frame.length()) {
      throw new IOException("the port takes no more bytes; the adapter was probably unplugged");
    }
  }

  @Override
  public Bytes read(long deadline) throws IOException, InterruptedException {
    return opened().reader().read(deadline);
  }

  @Override
  public long lastArrival() {
    Open now = open;
    return now == null ? clock.nanoTime() : now.reader().lastArrival();
  }

  private Open opened() throws IOException {
    Open now = open;
    if (now == null) {
      throw new IOException("the port was closed");
    }
    return now;
  }

  @Override
  public synchronized void close() {
    closed = true;

    Open was = open;
    if (was != null) {
      open = null;
      if (was.reader().fail("the port was closed")) {
        awaitLastFrame();
      }
      was.port().closePort();
      was.reader().join();
      OPEN_PORTS.remove(was.device());
    }
  }

  /** Closing discards unsent output, which would cut a broadcast short. */
  private void awaitLastFrame() {
    boolean interrupted = false;
    while (clock.nanoTime() < sentBy) {
      try {
        clock.park(sentBy);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
