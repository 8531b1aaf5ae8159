package dev.multidrop.docs;

import dev.multidrop.core.Bus;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.Unit;
import dev.multidrop.devices.registers.MappedDevice;
import dev.multidrop.devices.registers.Point;
import dev.multidrop.devices.registers.RegisterMap;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.WordOrder;
import java.util.ArrayList;
import java.util.List;

final class Sdm630 {
  static final List<Point<Reading>> VOLTAGES = phases(0x00, Unit.VOLT);
  static final List<Point<Reading>> CURRENTS = phases(0x06, Unit.AMPERE);
  static final List<Point<Reading>> POWERS = phases(0x0C, Unit.WATT);
  static final Point<Reading> TOTAL_POWER = at(0x34, Unit.WATT);
  static final Point<Reading> FREQUENCY = at(0x46, Unit.HERTZ);
  static final Point<Reading> IMPORTED = at(0x48, Unit.KILOWATT_HOUR);
  static final Point<Reading> EXPORTED = at(0x4A, Unit.KILOWATT_HOUR);

  static MappedDevice on(Bus bus, int unit) {
    var points = new ArrayList<>(List.of(TOTAL_POWER, FREQUENCY, IMPORTED, EXPORTED));
    List.of(VOLTAGES, CURRENTS, POWERS).forEach(points::addAll);
    return RegisterMap.of(points).maxCount(80).on(ModbusClient.of(bus, unit));
  }

  private static List<Point<Reading>> phases(int address, Unit unit) {
    return List.of(at(address, unit), at(address + 2, unit), at(address + 4, unit));
  }

  private static Point<Reading> at(int address, Unit unit) {
    return Point.input(address).float32(WordOrder.ABCD).in(unit);
  }
}
