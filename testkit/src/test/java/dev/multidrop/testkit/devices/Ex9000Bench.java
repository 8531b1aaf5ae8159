package dev.multidrop.testkit.devices;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.Transport;
import dev.multidrop.core.spi.Link;
import dev.multidrop.testkit.SimulatedDevice;
import dev.multidrop.testkit.SimulatedLine;
import java.io.IOException;
import java.time.Duration;

/**
 * A master that puts literal bytes on a simulated line. A script has one exchange a line, as {@code
 * request -> reply}; the reply {@code silence} is none.
 */
final class Ex9000Bench {
  private final SimulatedLine line;
  private final Transport transport;

  Ex9000Bench() {
    this(LineSettings.of(9600));
  }

  Ex9000Bench(LineSettings settings) {
    line = SimulatedLine.withManualClock(settings);
    transport = line;
  }

  private Ex9000Bench(SimulatedLine line, LineSettings master) {
    this.line = line;
    transport = line.at(master);
  }

  Ex9000Bench at(LineSettings master) {
    return new Ex9000Bench(line, master);
  }

  <D extends SimulatedDevice> D add(D device) {
    return line.add(device);
  }

  void advanceMillis(long millis) {
    line.advance(Duration.ofMillis(millis));
  }

  /** Plays DCON lines, with CR added to each. */
  void dcon(String script) {
    for (String exchange : script.lines().toList()) {
      String[] sides = exchange.split(" -> ", 2);
      assertThat(send(Bytes.ascii(sides[0] + '\r')).toText())
          .as(exchange)
          .isEqualTo(sides[1].equals("silence") ? "" : sides[1] + '\r');
    }
  }

  /** Plays Modbus frames, given in hex with their CRC. */
  void modbus(String script) {
    for (String exchange : script.lines().toList()) {
      String[] sides = exchange.split(" -> ", 2);
      assertThat(send(Bytes.hex(sides[0])).toHex())
          .as(exchange)
          .isEqualTo(sides[1].equals("silence") ? "" : sides[1]);
    }
  }

  /** Listens for 96 characters' time, which is 100 ms at 9600 8N1, and returns all that came. */
  Bytes send(Bytes frame) {
    try (Link link = transport.newLink()) {
      link.connect();
      long deadline = line.clock().nanoTime() + transport.settings().wireTime(96).toNanos();
      link.write(frame);
      Bytes all = Bytes.EMPTY;
      for (Bytes part = link.read(deadline); !part.isEmpty(); part = link.read(deadline)) {
        all = all.concat(part);
      }
      return all;
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** Plays the protocol switch that all three manuals give, on a -M module at unit 1. */
  void assertSwitchesProtocol(SimulatedEx9000 module) {
    add(module);
    module.setInitSwitch(true);
    module.powerCycle();
    dcon(
        """
        $00P -> !0011
        $00P0 -> !00
        $00P -> !0010
        """);
    module.setInitSwitch(false);
    module.powerCycle();
    dcon("$01P -> !0110");
    // The example sends $01P1, which needs INIT mode, where the address is 00.
    module.setInitSwitch(true);
    module.powerCycle();
    dcon(
        """
        $00P1 -> !00
        $00P -> !0011
        """);
  }
}
