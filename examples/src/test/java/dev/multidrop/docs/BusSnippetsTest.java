package dev.multidrop.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceSettings;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.SerialTransport;
import dev.multidrop.core.Transport;
import dev.multidrop.modbus.Endpoints;
import dev.multidrop.modbus.ModbusAsciiTransport;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.SimulatedLine;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** The code on the pages about the bus and its connections. */
class BusSnippetsTest {
  @Test
  void aSlowDeviceIsReadWithSettingsOfItsOwn() throws BusException {
    SimulatedLine transport = SimulatedLine.withManualClock();
    transport
        .add(new RegisterMapDevice(17).setInputRegisters(0, Registers.of(230)))
        .setTurnaround(Duration.ofMillis(1900));

    DeviceSettings slow =
        DeviceSettings.sameAsBus()
            .withReplyTimeout(Duration.ofSeconds(2))
            .withLeastInterval(Duration.ofMillis(250));
    try (Bus bus = Bus.builder(transport).device(ModbusClient.idOf(17), slow).open()) {
      assertThat(ModbusClient.of(bus, 17).readInputRegisters(0, 1).unsigned(0)).isEqualTo(230);
    }
  }

  @Test
  void transportsAreMadeFromTextAndForSevenBits() {
    Transport line = Endpoints.parse("COM3?baud=19200&format=8E1");

    SerialTransport port = SerialTransport.of("COM3", LineSettings.parse("9600 8E1"));
    Transport ascii = ModbusAsciiTransport.over(port.withDataBits(7));

    assertThat(line.settings()).hasToString("19200 8E1");
    assertThat(ascii).hasToString(Endpoints.parse("COM3?format=7E1&framing=ascii").toString());
  }
}
