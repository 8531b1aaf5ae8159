package dev.multidrop.testkit.devices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.RefusedException;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.SimulatedLine;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A simulated MMC at unit 1, and a plain Modbus client to reach it with. */
abstract class MmcBench {
  final SimulatedLine line = SimulatedLine.withManualClock(LineSettings.of(115_200));
  final SimulatedMmc mmc = line.add(SimulatedMmc.modbus(1));
  final SimulatedMmcChannel oven = mmc.channel(1);
  Bus bus;
  ModbusClient client;

  @BeforeEach
  void openBus() throws IOException {
    bus = Bus.builder(line).retries(0).open();
    client = ModbusClient.of(bus, 1);
  }

  @AfterEach
  void closeBus() {
    bus.close();
  }

  /** Writes signed values with function 06, or several with function 16. */
  void write(int address, int... values) throws BusException {
    if (values.length == 1) {
      client.writeRegister(address, values[0] & 0xFFFF);
    } else {
      client.writeRegisters(
          address, Registers.of(Arrays.stream(values).map(value -> value & 0xFFFF).toArray()));
    }
  }

  int holding(int address) throws BusException {
    return client.readHoldingRegisters(address, 1).signed(0);
  }

  int input(int address) throws BusException {
    return client.readInputRegisters(address, 1).signed(0);
  }

  void pass(long seconds) {
    line.advance(Duration.ofSeconds(seconds));
  }

  static void assertRefused(int code, ThrowingCallable call) {
    assertThatExceptionOfType(RefusedException.class)
        .isThrownBy(call)
        .satisfies(refusal -> assertThat(refusal.code()).hasValue(code));
  }
}
