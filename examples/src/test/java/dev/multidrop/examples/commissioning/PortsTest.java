package dev.multidrop.examples.commissioning;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.SerialPortInfo;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class PortsTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void aPortIsListedWithItsStableNameIfItHasOne() {
    Ports.print(
        List.of(
            new SerialPortInfo("/dev/ttyUSB0", Optional.of("/dev/serial/by-id/usb-A1"), "FT232R"),
            new SerialPortInfo("/dev/ttyS0", Optional.empty(), "UART")),
        new PrintWriter(out),
        new PrintWriter(err));

    assertThat(out.toString().lines())
        .endsWith(
            "/dev/ttyUSB0  FT232R       /dev/serial/by-id/usb-A1", "/dev/ttyS0    UART         -");
    assertThat(err.toString()).isEmpty();
  }

  @Test
  void withoutAPortItSaysSo() {
    Ports.print(List.of(), new PrintWriter(out), new PrintWriter(err));

    assertThat(err.toString()).contains("No serial port");
  }
}
