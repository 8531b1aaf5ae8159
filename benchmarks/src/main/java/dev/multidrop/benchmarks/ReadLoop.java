package dev.multidrop.benchmarks;

import com.ghgande.j2mod.modbus.Modbus;
import com.ghgande.j2mod.modbus.facade.AbstractModbusMaster;
import com.ghgande.j2mod.modbus.facade.ModbusSerialMaster;
import com.ghgande.j2mod.modbus.facade.ModbusTCPMaster;
import com.ghgande.j2mod.modbus.procimg.InputRegister;
import com.ghgande.j2mod.modbus.util.SerialParameters;
import com.sun.management.OperatingSystemMXBean;
import dev.multidrop.core.Bus;
import dev.multidrop.core.SerialTransport;
import dev.multidrop.core.Transport;
import dev.multidrop.devices.Ex9017;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.Unit;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.ModbusTcpTransport;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.logging.LogManager;
import java.util.stream.IntStream;

/**
 * One master, in a process of its own, reading eight values again and again with a 200 ms timeout
 * and no retries. It prints the reads that were right, wrong and failed, the seconds, and the CPU
 * seconds of the whole process.
 */
public final class ReadLoop {
  private static final String LOOPBACK = "127.0.0.1";

  private interface Master {
    /** Returns whether the values from an address are the far end's. */
    boolean read(int address) throws Exception;
  }

  private ReadLoop() {}

  /**
   * Takes MASTER PORT BAUD WARM_UP_READS READS. With a BAUD of 0, PORT is a Modbus TCP port on this
   * machine.
   */
  public static void main(String[] arguments) throws Exception {
    LogManager.getLogManager().reset();
    Master master = open(arguments[0], arguments[1], Integer.parseInt(arguments[2]));
    int warmUp = Integer.parseInt(arguments[3]);
    int reads = Integer.parseInt(arguments[4]);
    int[] outcomes = new int[3];
    long start = 0;
    long cpu = cpuNanos();
    for (int i = 0; i < warmUp + reads; i++) {
      if (i == warmUp) {
        Arrays.fill(outcomes, 0);
        cpu = cpuNanos();
        start = System.nanoTime();
      }
      try {
        outcomes[master.read(8 * (i % 500)) ? 0 : 1]++;
      } catch (Exception e) {
        outcomes[2]++;
      }
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    double cpuSeconds = (cpuNanos() - cpu) / 1e9;
    System.out.println(
        outcomes[0] + " " + outcomes[1] + " " + outcomes[2] + " " + seconds + " " + cpuSeconds);
    System.exit(0);
  }

  static long cpuNanos() {
    return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime();
  }

  private static Master open(String kind, String port, int baud) throws Exception {
    if (kind.equals("j2mod")) {
      return j2mod(port, baud);
    }
    Transport line =
        baud == 0
            ? ModbusTcpTransport.of(LOOPBACK, Integer.parseInt(port))
            : SerialTransport.of(port, baud);
    Bus.Builder settings = Bus.builder(line).replyTimeout(Duration.ofMillis(200)).retries(0);
    Bus bus = (kind.equals("no-gap") ? settings.frameGap(Duration.ZERO) : settings).open();
    if (kind.equals("idle")) {
      return address -> {
        Thread.sleep(1000);
        return bus.isOpen();
      };
    }
    if (kind.equals("dcon")) {
      Ex9017 inputs = Ex9017.dcon(bus, 1);
      List<Reading> volts = IntStream.range(0, 8).mapToObj(i -> Reading.of(i, Unit.VOLT)).toList();
      return address -> inputs.readAll().equals(volts);
    }
    ModbusClient client = ModbusClient.of(bus, 1);
    return address -> countsUp(address, client.readInputRegisters(address, 8)::unsigned);
  }

  private static Master j2mod(String port, int baud) throws Exception {
    AbstractModbusMaster master =
        baud == 0
            ? new ModbusTCPMaster(LOOPBACK, Integer.parseInt(port), 200, false)
            : j2modOnPort(port, baud);
    master.connect();
    master.setRetries(0);
    return address -> {
      InputRegister[] values = master.readInputRegisters(1, address, 8);
      return countsUp(address, i -> values[i].getValue());
    };
  }

  private static ModbusSerialMaster j2modOnPort(String port, int baud) {
    SerialParameters parameters = new SerialParameters();
    parameters.setPortName(port);
    parameters.setBaudRate(baud);
    parameters.setEncoding(Modbus.SERIAL_ENCODING_RTU);
    return new ModbusSerialMaster(parameters, 200);
  }

  private static boolean countsUp(int address, IntUnaryOperator values) {
    for (int i = 0; i < 8; i++) {
      if (values.applyAsInt(i) != address + i) {
        return false;
      }
    }
    return true;
  }
}
