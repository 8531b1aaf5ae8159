package dev.multidrop.devices.mmc;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.Bus;
import dev.multidrop.core.Echo;
import dev.multidrop.devices.MmcController;
import dev.multidrop.fixtures.Pymodbus;
import dev.multidrop.modbus.Endpoints;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Backup and restore against registers that a library that we did not write serves. */
class MmcAgainstPymodbusTest {
  @ParameterizedTest
  @EnumSource
  void aControllerWithOnlyTheDocumentedRegistersIsBackedUpAndRestored(Pymodbus.Mode mode)
      throws IOException {
    try (Pymodbus server = new Pymodbus("mmc_device.py", mode);
        Bus bus =
            Bus.builder(Endpoints.parse(server.endpoint()))
                .replyTimeout(ofSeconds(5))
                .echo(Echo.OFF)
                .open()) {
      MmcController oven = MmcController.modbus(bus, 1);
      MmcBackup sample = MmcBackup.load(Path.of("src/test/resources/mmc-backup-format-1.txt"));
      assertThat(sample.changesFrom(oven.backup()))
          .contains(new MmcChange("channel 1", "SV", "212 °F", "180.5 °C"));
      oven.restore(sample);
      ModbusClient raw = ModbusClient.of(bus, 1);
      assertThat(raw.readHoldingRegisters(0, 6)).isEqualTo(Registers.of(1805, 25, 30, 0, 0, 0));
      assertThat(oven.backup()).isEqualTo(sample);
    }
  }
}
