package dev.multidrop.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.LineSettings;
import dev.multidrop.core.SerialPortInfo;
import dev.multidrop.core.SerialTransport;
import dev.multidrop.core.TcpTransport;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** The code in the page on ports. Creating a transport opens nothing. */
class PortsSnippetsTest {
  @Test
  void transportsAreNamedByTheirPlaceAndSettings() {
    SerialTransport port = SerialTransport.of("/dev/ttyUSB0", LineSettings.parse("19200 8E1"));
    SerialTransport converter =
        SerialTransport.of("COM3", 9600)
            .withDtr(true)
            .withRts(false)
            .withPauseAfterConnect(Duration.ofSeconds(2));
    TcpTransport server =
        TcpTransport.of("boiler-room", 4001, LineSettings.parse("9600 8N1"))
            .withPauseAfterConnect(Duration.ofSeconds(3));

    assertThat(port).hasToString("/dev/ttyUSB0 at 19200 8E1");
    assertThat(converter).hasToString("COM3 at 9600 8N1");
    assertThat(server).hasToString("tcp://boiler-room:4001");
  }

  /** Only compiled: what it prints depends on the machine. */
  static void listPorts() {
    for (SerialPortInfo found : SerialTransport.ports()) {
      System.out.println(found.stableName().orElse(found.name()) + ": " + found.description());
    }
  }
}
