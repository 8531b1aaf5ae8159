package dev.multidrop.examples;

import dev.multidrop.core.*;
import dev.multidrop.devices.*;

public class QuickStart {
  public static void main(String[] args) throws BusException {
    try (Bus bus = Bus.open(SerialTransport.of("/dev/ttyUSB0", 9600))) {
      System.out.println(Ex9017.dcon(bus, 0x01).read(0)); // 2.635 V
      System.out.println(Ex9033P.dcon(bus, 0x02).readAll()); // [21.5 °C, 80.2 °C, OVER_RANGE]
      Ex9067D.modbus(bus, 3).set(0, true); // returns only if the relay has switched
      MmcController.modbus(bus, 4).channel(1).setSetPoint(180.0);
    }
  }
}
