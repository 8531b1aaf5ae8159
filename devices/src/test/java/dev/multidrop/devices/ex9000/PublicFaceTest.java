package dev.multidrop.devices.ex9000;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.BusException;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.devices.Device;
import dev.multidrop.devices.Ex9017;
import dev.multidrop.devices.Ex9033P;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.MmcController;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.internal.ex9000.WatchdogDetails;
import dev.multidrop.devices.mmc.MmcAlarm;
import dev.multidrop.devices.mmc.MmcBroadcast;
import dev.multidrop.devices.mmc.MmcChannel;
import dev.multidrop.testkit.devices.SimulatedEx9017;
import dev.multidrop.testkit.devices.SimulatedEx9033P;
import dev.multidrop.testkit.devices.SimulatedEx9067D;
import java.util.List;
import org.junit.jupiter.api.Test;

class PublicFaceTest extends OnALine {
  @Test
  void theThreeModelsShareALine() throws BusException {
    line.add(SimulatedEx9017.dcon(1)).setVoltage(0, 2.635);
    SimulatedEx9033P sensors = line.add(SimulatedEx9033P.dcon(2));
    sensors.setTemperature(1, 21.5);
    line.add(SimulatedEx9067D.modbus(3));

    Ex9017 inputs = Ex9017.dcon(bus, 0x01);
    Reading level = inputs.read(0);
    Ex9033P rtd = Ex9033P.dcon(bus, 0x02);
    List<Reading> temperatures = rtd.readAll();

    Ex9067D relays = Ex9067D.modbus(bus, 3);
    relays.set(0, true);
    boolean on = relays.isOn(0);

    assertThat(level).isEqualTo(volts(2.635));
    assertThat(temperatures).containsExactly(celsius(0), celsius(21.5), celsius(0));
    assertThat(on).isTrue();
  }

  @Test
  void everyWatchdogTellsItsChecksumAndResetFlag() throws BusException {
    line.add(SimulatedEx9017.dcon(1, Checksum.ON));
    WatchdogDetails dcon = (WatchdogDetails) Ex9017.dcon(bus, 1, Checksum.ON).watchdog();
    WatchdogDetails modbus = (WatchdogDetails) Ex9067D.modbus(bus, 3).watchdog();
    assertThat(dcon.checksum()).contains(Checksum.ON);
    assertThat(modbus.checksum()).isEmpty();
    assertThat(dcon.takeResetFlag()).isTrue();
    assertThat(modbus.takeResetFlag()).isFalse();
    dcon.feed();
    assertThat(sent()).containsExactly("$015BA", "~**D2");
  }

  @Test
  void everyDeviceTellsItsBusAndAddress() {
    List<Device> devices =
        List.of(
            Ex9017.dcon(bus, 7),
            Ex9017.dcon(bus, 7).watchdog(),
            Ex9017.modbus(bus, 7, InputRange.VOLTS_5, ModbusScaling.FIXED_DECIMALS),
            Ex9067D.modbus(bus, 7),
            Ex9067D.modbus(bus, 7).watchdog(),
            MmcController.modbus(bus, 7));
    assertThat(devices).extracting(Device::bus).containsOnly(bus);
    assertThat(devices).extracting(Device::address).containsOnly(7);
  }

  @Test
  void theMmcsFacadesAreInterfacesThatCanBeMocked() {
    assertThat(List.of(MmcController.class, MmcChannel.class, MmcAlarm.class, MmcBroadcast.class))
        .allMatch(type -> type.isInterface() && !type.isSealed());
  }
}
