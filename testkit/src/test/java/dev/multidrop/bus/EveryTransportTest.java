package dev.multidrop.bus;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.dcon.DconCommands;
import dev.multidrop.dcon.DconConfiguration;
import dev.multidrop.fixtures.Rig;
import dev.multidrop.fixtures.Route;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.ScriptedDevice;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The same exchanges in memory, over loopback TCP, and through a pseudo-terminal. */
class EveryTransportTest {
  @ParameterizedTest
  @EnumSource(Route.class)
  void bothProtocolsShareALine(Route route) throws IOException {
    try (Rig rig = route.open()) {
      RegisterMapDevice meter = rig.line().add(new RegisterMapDevice(17));
      meter.setInputRegisters(0, Registers.of(11, 22)).setHoldingRegisters(0x24, Registers.of(0));
      rig.line().add(new ScriptedDevice().whenever("$012B7", "!01200600AA"));

      ModbusClient modbus = ModbusClient.of(rig.bus(), 17);
      assertThat(modbus.readInputRegisters(0, 2)).isEqualTo(Registers.of(11, 22));
      assertThat(
              DconClient.of(rig.bus(), 1, Checksum.ON).execute(DconCommands.readConfiguration(1)))
          .isEqualTo(new DconConfiguration(1, 0x20, 6, 0));
      modbus.writeRegister(0x24, -2);
      assertThat(meter.holdingRegisters(0x24, 1).signed(0)).isEqualTo(-2);
    }
  }
}
