package dev.multidrop.bus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.BusException;
import dev.multidrop.core.Bytes;
import dev.multidrop.fixtures.ModbusRoute;
import dev.multidrop.fixtures.Rig;
import dev.multidrop.modbus.Bits;
import dev.multidrop.modbus.DeviceIdentification;
import dev.multidrop.modbus.ModbusBroadcast;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.ScriptedDevice;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Every function of the client, in each framing. The scripted PDUs are the specification's
 * examples.
 */
@ParameterizedClass
@EnumSource(ModbusRoute.class)
class FunctionsTest {
  @Parameter private ModbusRoute route;
  private Rig rig;
  private ScriptedDevice device;
  private ModbusClient client;

  @BeforeEach
  void open() throws IOException {
    rig = route.open();
    device = rig.line().add(new ScriptedDevice());
    client = ModbusClient.of(rig.bus(), 1);
  }

  @AfterEach
  void close() throws IOException {
    if (rig != null) {
      rig.close();
    }
  }

  private void expect(String request, String reply) {
    device.expect(Frames.rtu("01" + request), Frames.rtu("01" + reply));
  }

  @Test
  void theFourTablesAreReadAndWritten() throws BusException {
    rig.line()
        .add(new RegisterMapDevice(255).setCoils(0, Bits.of(false, false, false)))
        .setDiscreteInputs(0, Bits.of(true))
        .setInputRegisters(0, Registers.of(new int[125]))
        .setHoldingRegisters(0, Registers.of(0x12, 0, 0, 0));
    ModbusClient unit = ModbusClient.of(rig.bus(), 255);

    assertThat(unit.readDiscreteInputs(0, 1).get(0)).isTrue();
    assertThat(unit.readInputRegisters(0, 125).size()).isEqualTo(125);
    unit.writeCoil(0, true);
    unit.writeCoils(1, Bits.of(false, true));
    unit.maskWriteRegister(0, 0xF2, 0x25);
    unit.writeRegister(1, 5);
    ModbusBroadcast.of(rig.bus()).writeRegister(2, 6);

    assertThat(unit.readCoils(0, 3)).isEqualTo(Bits.of(true, false, true));
    assertThat(unit.readWriteRegisters(0, 4, 3, Registers.of(7)))
        .isEqualTo(Registers.of(0x17, 5, 6, 7));
    assertThatThrownBy(() -> unit.writeRegisters(9, Registers.of(1)))
        .hasMessageContaining("exception 02 (illegal data address");
  }

  @Test
  void statusDiagnosticsFilesAndQueuesHaveTypedCalls() throws BusException {
    expect("07", "07 6D");
    expect("08 0000 A537", "08 0000 A537");
    expect("11", "11 02 2A FF");
    expect("14 07 06 0004 0001 0002", "14 06 05 06 0DFE 0020");
    expect("15 0D 06 0004 0007 0003 06AF 04BE 100D", "15 0D 06 0004 0007 0003 06AF 04BE 100D");
    expect("18 04DE", "18 0006 0002 01B8 1284");
    expect("18 04DE", "18 0006 0003 01B8 1284");

    assertThat(client.readExceptionStatus()).isEqualTo(0x6D);
    assertThat(client.diagnostics(0, 0xA537)).isEqualTo(0xA537);
    assertThat(client.reportServerId()).isEqualTo(Bytes.hex("2A FF"));
    assertThat(client.readFileRecords(4, 1, 2)).isEqualTo(Registers.of(0x0DFE, 0x0020));
    client.writeFileRecords(4, 7, Registers.of(0x06AF, 0x04BE, 0x100D));
    assertThat(client.readFifoQueue(0x04DE)).isEqualTo(Registers.of(0x01B8, 0x1284));
    assertThatThrownBy(() -> client.readFifoQueue(0x04DE)).hasMessageContaining("queue count");
    assertThatIllegalArgumentException().isThrownBy(() -> client.diagnostics(4, 0));
    assertThatIllegalArgumentException().isThrownBy(() -> client.readFileRecords(1, 9999, 2));
  }

  @Test
  void anIdentificationIsFollowedToItsEndAndARawReplyHasAnyLength() throws BusException {
    expect("2B 0E 01 00", "2B 0E 01 01 FF 02 02 00 02 4142 01 01 43");
    expect("2B 0E 01 02", "2B 0E 01 01 00 00 01 02 03 562E31");
    expect("41 00", "41 01 02 03");

    DeviceIdentification identity = client.readDeviceIdentification();

    assertThat(identity.vendorName()).isEqualTo("AB");
    assertThat(identity.productCode()).isEqualTo("C");
    assertThat(identity.revision()).isEqualTo("V.1");
    assertThat(identity.text(3)).isEmpty();
    assertThat(client.raw(0x41, Bytes.of(0))).isEqualTo(Bytes.hex("01 02 03"));
  }
}
