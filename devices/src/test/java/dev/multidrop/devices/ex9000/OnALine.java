package dev.multidrop.devices.ex9000;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.Bytes;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.Unit;
import dev.multidrop.testkit.ScriptedDevice;
import dev.multidrop.testkit.SimulatedLine;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A fresh line with a manual clock, a bus with the defaults, and a device to script. */
abstract class OnALine {
  final SimulatedLine line = SimulatedLine.withManualClock();
  final ScriptedDevice script = line.add(new ScriptedDevice());
  Bus bus;

  @BeforeEach
  void openBus() throws BusException {
    bus = Bus.open(line);
  }

  @AfterEach
  void closeBusAndCheckTheScript() {
    bus.close();
    script.verifyComplete();
  }

  void expectRtu(String request, String reply) {
    script.expect(Bytes.hex(request), reply.isEmpty() ? Bytes.EMPTY : Bytes.hex(reply));
  }

  /** Returns the DCON commands so far, without their CR. */
  List<String> sent() {
    return line.traffic().requests().stream().map(frame -> frame.toText().strip()).toList();
  }

  /** Scripts the settings of an EX-9017, EX-9033 or EX-9036 at address 01. */
  void settings(String configuration, String mask) {
    script.whenever("$012", "!01" + configuration).whenever("$016", "!01" + mask);
  }

  static Reading volts(double value) {
    return Reading.of(value, Unit.VOLT);
  }

  static Reading celsius(double value) {
    return Reading.of(value, Unit.CELSIUS);
  }

  static double[] values(List<Reading> readings) {
    return readings.stream().mapToDouble(Reading::value).toArray();
  }
}
