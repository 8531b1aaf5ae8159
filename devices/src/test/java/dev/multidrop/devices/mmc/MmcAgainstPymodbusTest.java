package dev.multidrop.devices.mmc;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.Bus;
import dev.multidrop.core.Echo;
import dev.multidrop.core.SerialTransport;
import dev.multidrop.devices.MmcController;
import dev.multidrop.fixtures.Await;
import dev.multidrop.fixtures.PtyPair;
import dev.multidrop.fixtures.Tools;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Backup and restore against registers that a library that we did not write serves. */
class MmcAgainstPymodbusTest {
  @Test
  void aControllerWithOnlyTheDocumentedRegistersIsBackedUpAndRestored() throws Exception {
    Tools.require("pymodbus", Tools.PYTHON, "-c", "import pymodbus.server, serial_asyncio");
    try (PtyPair cable = PtyPair.create()) {
      Process server =
          new ProcessBuilder(Tools.PYTHON, "src/test/resources/mmc_server.py", cable.far())
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      try {
        copyThrough(SerialTransport.of(cable.near(), 115_200));
      } finally {
        server.destroyForcibly();
      }
    }
  }

  private static void copyThrough(SerialTransport port) throws Exception {
    try (Bus bus = Bus.open(port)) {
      Await.until("pymodbus answers", () -> MmcController.modbus(bus, 1).channel(1).setPoint() > 0);
    }
    try (Bus bus = Bus.builder(port).replyTimeout(ofSeconds(5)).echo(Echo.OFF).open()) {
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
