package dev.multidrop.devices.internal.ex9000;

import dev.multidrop.core.Bus;
import dev.multidrop.core.DeviceId;
import dev.multidrop.devices.Device;
import dev.multidrop.modbus.ModbusClient;

/** Where a module on Modbus is: the same on every model. */
abstract class BaseModbusModule implements Device {
  final ModbusClient client;

  BaseModbusModule(ModbusClient client) {
    this.client = client;
  }

  @Override
  public final DeviceId id() {
    return client.id();
  }

  @Override
  public final Bus bus() {
    return client.bus();
  }

  @Override
  public final int address() {
    return client.unit();
  }
}
