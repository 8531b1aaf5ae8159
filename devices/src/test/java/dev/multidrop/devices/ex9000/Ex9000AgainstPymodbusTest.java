package dev.multidrop.devices.ex9000;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.Bus;
import dev.multidrop.devices.Ex9017;
import dev.multidrop.devices.Ex9033P;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.Unit;
import dev.multidrop.fixtures.Pymodbus;
import dev.multidrop.modbus.Endpoints;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The Modbus facades against registers that a library that we did not write serves. */
class Ex9000AgainstPymodbusTest {
  private static final ModbusScaling COUNTS = ModbusScaling.FULL_SCALE_COUNTS;

  @ParameterizedTest
  @EnumSource
  void inputsAreReadAndRelaysSwitched(Pymodbus.Mode mode) throws IOException {
    try (Pymodbus server = new Pymodbus("ex9000_device.py", mode);
        Bus bus =
            Bus.builder(Endpoints.parse(server.endpoint())).replyTimeout(ofSeconds(5)).open()) {
      assertThat(Ex9017.modbus(bus, 1, InputRange.VOLTS_10, COUNTS).readAll())
          .startsWith(Reading.of(5, Unit.VOLT))
          .endsWith(Reading.of(-5, Unit.VOLT));
      assertThat(Ex9033P.modbus(bus, 2, RtdType.PT100_385_MINUS_100_TO_100, COUNTS).readAll())
          .map(Reading::toString)
          .containsExactly("50 °C", "0 °C", "OVER_RANGE");

      Ex9067D relays = Ex9067D.modbus(bus, 3);
      relays.setAll(ChannelSet.of(1, 2));
      relays.set(6, true);
      assertThat(relays.readAll()).isEqualTo(ChannelSet.of(1, 2, 6));
    }
  }
}
