package dev.multidrop.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceSettings;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.SimulatedLine;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** The code on the page about the bus. */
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
}
