package dev.multidrop.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.Parity;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.devices.SimulatedEx9017;
import dev.multidrop.testkit.devices.SimulatedRtdModule;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScanTest extends OnASimulatedLine {
  @Test
  void eachDeviceIsFoundAtItsOwnBaudRateAndFormat() {
    line.add(SimulatedEx9017.dcon(1)).setBaudRate(19_200);
    line.add(SimulatedRtdModule.dcon(SimulatedRtdModule.Model.EX_9015, 2)).setParity(Parity.EVEN);

    assertThat(run("scan --addresses 1-2 --baud 9600,19200 --format 8N1,8E1").lines())
        .hasSize(3)
        .anyMatch(row -> row.startsWith("DCON 0x01 19200 8N1 OFF EX-9017"))
        .anyMatch(row -> row.startsWith("DCON 0x02 9600 8E1 OFF EX-9015"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"scan", "monitor", "check"})
  void aDeviceThatTakes200MsIsNotBlamedOnTheWiring(String command) {
    line.add(new RegisterMapDevice(5)).setTurnaround(Duration.ofMillis(200));

    assertThat(run(command + " --addresses 1-8").err())
        .contains("Modbus device 5 answered, but after the reply timeout")
        .doesNotContain("wiring");
    assertThat(run("scan --addresses 5 --timeout 300").out()).contains("Modbus 5");
  }

  @Test
  void aSilentLineIsSaidToBeSilent() {
    Run run = run("scan --addresses 1-2");

    assertThat(run.lines()).hasSize(1);
    assertThat(run.err()).contains("silent", "wiring");
  }
}
