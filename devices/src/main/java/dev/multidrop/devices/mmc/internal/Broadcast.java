package dev.multidrop.devices.mmc.internal;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusAction;
import dev.multidrop.core.BusException;
import dev.multidrop.devices.mmc.MmcBroadcast;
import dev.multidrop.devices.mmc.UnscaledParameter;
import dev.multidrop.modbus.ModbusBroadcast;
import dev.multidrop.modbus.ModbusClient;

/** Writes to unit 0, and keeps every facade's scaling true. */
public final class Broadcast implements MmcBroadcast {
  private final Bus bus;
  private final ModbusBroadcast all;

  public Broadcast(Bus bus) {
    this.all = ModbusBroadcast.of(bus);
    this.bus = bus;
  }

  @Override
  public <T> void write(int channel, UnscaledParameter<T> parameter, T value) throws BusException {
    RegisterMap.checkChannel(channel);
    int counts =
        UnscaledRow.of(parameter).codec().encode(parameter + " of channel " + channel, value);
    BusAction send = () -> all.writeRegister(RegisterMap.address(channel, parameter), counts);
    if (RegisterMap.changesScaling(parameter)) {
      rescaleFrom(1, channel, send);
    } else {
      send.run();
    }
  }

  /**
   * Reserves every unit, so that the frame cannot fall between another thread's reading of the
   * scaling and its write. The fixed order keeps two broadcasts from waiting for each other.
   */
  private void rescaleFrom(int unit, int channel, BusAction send) throws BusException {
    if (unit > RegisterMap.UNITS) {
      send.run();
      return;
    }
    bus.withDevice(
        ModbusClient.of(bus, unit).id(),
        () -> {
          Memory.of(bus, unit).rescale(channel, () -> rescaleFrom(unit + 1, channel, send));
          return true;
        });
  }

  @Override
  public void saveToEeprom() throws BusException {
    all.writeCoil(RegisterMap.SAVE_COIL, true);
  }

  @Override
  public String toString() {
    return "every MMC of " + bus;
  }
}
