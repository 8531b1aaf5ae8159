package dev.multidrop.devices.registers;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.Bytes;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.Unit;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.SimulatedLine;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A fresh line with one plain Modbus device at unit 17. */
abstract class OnAMappedDevice {
  enum Mode {
    STOP,
    FORWARD,
    REVERSE
  }

  enum Alarm {
    HOT,
    STALLED
  }

  static final Map<Integer, Mode> MODES = Map.of(0, Mode.STOP, 1, Mode.FORWARD, -1, Mode.REVERSE);
  static final Map<Integer, Alarm> ALARMS = Map.of(0, Alarm.HOT, 15, Alarm.STALLED);

  final SimulatedLine line = SimulatedLine.withManualClock();
  final RegisterMapDevice device = line.add(new RegisterMapDevice(17));
  Bus bus;
  private int seen;

  @BeforeEach
  void openBus() throws BusException {
    bus = Bus.open(line);
  }

  @AfterEach
  void closeBus() {
    bus.close();
  }

  MappedDevice on(RegisterMap map) {
    return map.on(ModbusClient.of(bus, 17));
  }

  /** Returns the requests since the last call, as function, address and second word: "4 0+10". */
  List<String> newRequests() {
    List<Bytes> all = line.traffic().requests();
    List<Bytes> fresh = all.subList(seen, all.size());
    seen = all.size();
    return fresh.stream()
        .map(frame -> frame.get(1) + " " + frame.word(2) + "+" + frame.word(4))
        .toList();
  }

  static Point<Reading> count(int address) {
    return Point.input(address).unsigned16().in(Unit.NONE);
  }

  static Reading number(double value) {
    return Reading.of(value, Unit.NONE);
  }
}
