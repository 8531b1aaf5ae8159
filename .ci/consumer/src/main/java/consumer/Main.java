package consumer;

import dev.multidrop.core.Bus;
import dev.multidrop.core.SerialTransport;
import dev.multidrop.core.poll.Poller;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.devices.Ex9017;
import dev.multidrop.devices.Ex9033P;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.MmcController;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.testkit.LineServer;
import dev.multidrop.testkit.SimulatedLine;
import dev.multidrop.testkit.devices.SimulatedEx9017;
import dev.multidrop.testkit.devices.SimulatedEx9033P;
import dev.multidrop.testkit.devices.SimulatedEx9067D;
import dev.multidrop.testkit.devices.SimulatedMmc;
import java.io.IOException;

/** Touches every library, and exits with an error if a value is wrong. */
public final class Main {
  private Main() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) throws IOException {
    SimulatedLine line = SimulatedLine.withManualClock();
    line.add(SimulatedEx9017.dcon(1)).setVoltage(0, 2.635);
    line.add(SimulatedEx9033P.dcon(2, Checksum.ON)).setTemperature(1, 21.5);
    line.add(SimulatedEx9067D.modbus(3));
    line.add(SimulatedMmc.modbus(4));

    try (LineServer.Tcp server = line.serveTcp(0);
        Bus bus = Bus.open(server.transport());
        Poller poller = Poller.start(bus)) {
      expect("2.635 V", Ex9017.dcon(bus, 1).read(0));
      expect(
          "21.5", poller.submit(Ex9033P.dcon(bus, 2, Checksum.ON)::readAll).join().get(1).value());
      Ex9067D.modbus(bus, 3).set(0, true);
      expect("[1]", ModbusClient.of(bus, 3).readCoils(0, 1));
      MmcController.modbus(bus, 4).channel(1).setSetPoint(180.0);
      expect("[1800]", ModbusClient.of(bus, 4).readHoldingRegisters(0, 1));
    }
    // This loads jSerialComm and its native library.
    SerialTransport.beforeShutdown(
        () -> System.out.println("The consumer works as " + Main.class.getModule()));
  }

  private static void expect(String expected, Object actual) {
    if (!expected.equals(actual.toString())) {
      throw new AssertionError("expected " + expected + ", but got " + actual);
    }
  }
}
