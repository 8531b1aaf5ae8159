package dev.multidrop.devices.ex9000;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.BusAction;
import dev.multidrop.core.BusException;
import dev.multidrop.core.Parity;
import dev.multidrop.core.RefusedException;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconConfiguration;
import dev.multidrop.devices.Ex9017;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.RtdModule;
import dev.multidrop.devices.WrongStateException;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.testkit.devices.SimulatedEx9000;
import dev.multidrop.testkit.devices.SimulatedEx9017;
import dev.multidrop.testkit.devices.SimulatedEx9033P;
import dev.multidrop.testkit.devices.SimulatedEx9067D;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigurationTest extends OnALine {
  private SimulatedEx9067D inInitMode(SimulatedEx9000.Dialect... dialects) {
    SimulatedEx9067D module = line.add(SimulatedEx9067D.modbus(0x17));
    module.setDialects(dialects);
    module.setInitSwitch(true);
    module.powerCycle();
    return module;
  }

  @Test
  void changingOneSettingKeepsTheOthersAndUnknownBits() throws BusException {
    script.whenever("$012", "!0109C69D");
    script.expect("%010109C69E", "!01").expect("%010109C61D", "!01").expect("%010109C6BD", "!01");
    script.expect("%01010CC69D", "!01").expect("%010109CA9D", "!01").expect("%010109C6DD", "!01");
    Ex9017.Dcon inputs = Ex9017.dcon(bus, 1);
    inputs.setDataFormat(DataFormat.HEX);
    inputs.setFilter(MainsFilter.HZ_60);
    inputs.setFastMode(true);
    inputs.setRange(InputRange.MILLIVOLTS_150);
    inputs.setBaudRate(BaudRate.BAUD_115200);
    inputs.setChecksum(Checksum.ON);
    assertThat(inputs.checksum()).isEqualTo(Checksum.OFF);
  }

  @Test
  void aForgottenConfigurationIsRecoveredInInitMode() throws BusException {
    SimulatedEx9067D simulated = inInitMode();

    Ex9067D.Dcon module = Ex9067D.dcon(bus, 0x00);
    ModuleConfiguration stored = module.configuration();
    module.setAddress(0x05);
    module.setBaudRate(BaudRate.BAUD_9600);
    module.setChecksum(Checksum.ON);
    module.setProtocol(Protocol.DCON);

    assertThat(stored.address()).isEqualTo(0x17);
    assertThat(module.address()).isZero();
    simulated.setInitSwitch(false);
    simulated.powerCycle();
    assertThat(Ex9067D.dcon(bus, 5, Checksum.ON).configuration())
        .isEqualTo(new ModuleConfiguration(5, 0x40, BaudRate.BAUD_9600, Checksum.ON));
  }

  @Test
  void initModeKeepsTheStoredAddressThatItShows() throws BusException {
    SimulatedEx9067D module = inInitMode();
    Ex9067D.dcon(bus, 0).setBaudRate(BaudRate.BAUD_19200);
    assertThat(module.configuration()).isEqualTo(new DconConfiguration(0x17, 0x40, 0x07, 0x00));
  }

  @Test
  void aStoredAddressThatInitModeHidesIsNotOverwrittenUnasked() throws BusException {
    SimulatedEx9067D module = inInitMode(SimulatedEx9000.Dialect.INIT_REPLY_FROM_00);
    Ex9067D.Dcon facade = Ex9067D.dcon(bus, 0);
    assertThatThrownBy(() -> facade.setBaudRate(BaudRate.BAUD_19200))
        .hasMessageContaining("Call setAddress first");
    assertThat(module.configuration().address()).isEqualTo(0x17);
    facade.setAddress(5);
    facade.setBaudRate(BaudRate.BAUD_19200);
    assertThat(facade.address()).isZero();
    assertThat(module.configuration()).isEqualTo(new DconConfiguration(5, 0x40, 0x07, 0x00));
  }

  @Test
  void aModuleThatReallyIsAt00IsFollowed() throws BusException {
    line.add(SimulatedEx9067D.dcon(0)).setOutputs(0x03);
    Ex9067D.Dcon facade = Ex9067D.dcon(bus, 0);
    facade.setAddress(5);
    assertThat(facade.address()).isEqualTo(5);
    assertThat(facade.readAll()).isEqualTo(ChannelSet.of(0, 1));
  }

  @Test
  void outsideInitModeTheRefusalSaysWhy() {
    line.add(SimulatedEx9017.dcon(1));
    Ex9017.Dcon inputs = Ex9017.dcon(bus, 1);
    for (BusAction call :
        List.<BusAction>of(
            () -> inputs.setBaudRate(BaudRate.BAUD_1200),
            () -> inputs.setChecksum(Checksum.ON),
            () -> inputs.setProtocol(Protocol.MODBUS_RTU))) {
      assertThatThrownBy(call::run)
          .isInstanceOf(RefusedException.class)
          .hasMessageContainingAll("INIT mode", "next power-on");
    }
  }

  @Test
  void anUnknownTypeFailsAReadButCanBeSeenAndSet() throws BusException {
    SimulatedEx9017 module = line.add(SimulatedEx9017.dcon(1));
    module.setTypeCode(0x05);
    module.setVoltage(0, 1.5);
    Ex9017.Dcon inputs = Ex9017.dcon(bus, 1);
    assertThatThrownBy(inputs::readAll).hasMessageContainingAll("type 05", "setRange");
    inputs.setFilter(MainsFilter.HZ_50);
    assertThat(sent()).endsWith("%0101FF0680");
    assertThat(inputs.configuration().typeCode()).isEqualTo(0x05);
    inputs.setRange(InputRange.VOLTS_5);
    assertThat(inputs.read(0)).isEqualTo(volts(1.5));
  }

  @Test
  void wrongLineSettingsGiveAnErrorThatSuggestsTheCause() {
    line.add(SimulatedEx9017.dcon(1, Checksum.ON));
    line.add(SimulatedEx9017.dcon(2));
    line.add(SimulatedEx9017.dcon(3)).setBaudRate(19_200);
    line.add(SimulatedEx9017.modbus(4));
    assertThatThrownBy(Ex9017.dcon(bus, 1)::readAll).hasMessageContaining("checksum is on");
    assertThatThrownBy(Ex9017.dcon(bus, 2, Checksum.ON)::readAll)
        .hasMessageContaining("checksum is off");
    assertThatThrownBy(Ex9017.dcon(bus, 3)::readAll).hasMessageContaining("baud rate");
    assertThatThrownBy(Ex9017.dcon(bus, 4)::readAll).hasMessageContaining("Modbus mode");
    assertThatThrownBy(Ex9067D.modbus(bus, 2)::readAll).hasMessageContaining("set to Modbus RTU");
  }

  @Test
  void theWrongModelOrScalingGivesAnErrorThatSaysSo() {
    line.add(SimulatedEx9033P.dcon(1));
    line.add(SimulatedEx9017.modbus(2)).setVoltage(0, 5);
    assertThatThrownBy(Ex9017.dcon(bus, 1)::readAll).hasMessageContaining("Check the model");
    assertThatThrownBy(RtdModule.dcon(bus, 1, RtdModel.EX_9033)::readAll)
        .hasMessageContaining("Check the model");
    Ex9017 decimals = Ex9017.modbus(bus, 2, InputRange.VOLTS_10, ModbusScaling.FIXED_DECIMALS);
    assertThatThrownBy(decimals::readAll).hasMessageContainingAll("16384", "range or scaling");
  }

  @Test
  void oneKnownInputShowsTheModbusScaling() throws BusException {
    line.add(SimulatedEx9017.modbus(1)).setVoltage(0, 5);
    int register = ModbusClient.of(bus, 1).readInputRegisters(0, 1).signed(0);
    assertThat(register).isEqualTo(16_384);
  }

  @ParameterizedTest
  @CsvSource({"10, 10", "11, 11", "00, 00", "20, 00"})
  void aPModelsFacadeKeepsAParityAndOtherwiseWritesZero(String reported, String written)
      throws BusException {
    script.expect("$012", "!01" + reported + "0600").expect("%0101" + written + "0680", "!01");
    RtdModule.dcon(bus, 1, RtdModel.EX_9036P).setFilter(MainsFilter.HZ_50);
    assertThat(sent()).endsWith("%0101" + written + "0680");
  }

  @Test
  void anEx9015ThatHidesItsParityIsNotWrittenUntilOneIsStated() throws BusException {
    script.whenever("$012", "!01200600").expect("%0101100600", "!01").expect("%0101100602", "!01");
    RtdModule.Dcon rtd = RtdModule.dcon(bus, 1, RtdModel.EX_9015);
    assertThatThrownBy(() -> rtd.setDataFormat(DataFormat.HEX))
        .isInstanceOf(WrongStateException.class)
        .hasMessageContainingAll("reports 20", "setParity");
    assertThat(sent()).containsExactly("$012");
    rtd.setParity(Parity.EVEN);
    rtd.setDataFormat(DataFormat.HEX);
  }

  @Test
  void aModuleIsNotSwitchedToModbusAtAnAddressThatModbusLacks() throws BusException {
    assertThatThrownBy(() -> Ex9017.dcon(bus, 248).setProtocol(Protocol.MODBUS_RTU))
        .isInstanceOf(WrongStateException.class);
    assertThat(sent()).isEmpty();

    SimulatedEx9017 simulated = line.add(SimulatedEx9017.dcon(248));
    simulated.setInitSwitch(true);
    simulated.powerCycle();
    Ex9017.Dcon module = Ex9017.dcon(bus, 0);
    assertThatThrownBy(() -> module.setProtocol(Protocol.MODBUS_RTU))
        .isInstanceOf(WrongStateException.class)
        .hasMessageContainingAll("248", "1..247");
    module.setAddress(0);
    assertThatThrownBy(() -> module.setProtocol(Protocol.MODBUS_RTU))
        .isInstanceOf(WrongStateException.class);
    assertThat(sent()).doesNotContain("$00P1");
    module.setAddress(247);
    module.setProtocol(Protocol.MODBUS_RTU);
    assertThat(sent()).endsWith("$00P1");
  }

  @Test
  void aHiddenAddressDoesNotStopTheSwitchToModbus() throws BusException {
    script.expect("$002", "!00080600").expect("$00P1", "!00");
    Ex9017.dcon(bus, 0).setProtocol(Protocol.MODBUS_RTU);
    assertThat(sent()).containsExactly("$002", "$00P1");
  }
}
