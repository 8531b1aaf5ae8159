package dev.multidrop.examples;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.devices.Ex9017;
import dev.multidrop.devices.Ex9033P;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.MmcController;
import dev.multidrop.modbus.Endpoints;

public class FirstProgram {
  public static void main(String[] args) throws BusException {
    try (Bus bus = Bus.open(Endpoints.parse(args[0]))) {
      System.out.println("Level: " + Ex9017.dcon(bus, 1).read(0));
      System.out.println("Tank: " + Ex9033P.dcon(bus, 2).read(0));
      System.out.println("Heater on: " + Ex9067D.modbus(bus, 3).isOn(0));
      System.out.println("Oven set to: " + MmcController.modbus(bus, 4).channel(1).setPoint());
    }
  }
}
