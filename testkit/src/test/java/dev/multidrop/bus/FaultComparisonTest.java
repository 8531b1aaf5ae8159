package dev.multidrop.bus;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.fixtures.Rig;
import dev.multidrop.fixtures.Route;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.Fault;
import dev.multidrop.testkit.RegisterMapDevice;
import java.io.IOException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Fifty reads of eight registers through a pseudo-terminal, timeout 200 ms, retries off. */
class FaultComparisonTest {
  static Stream<Arguments> rows() {
    return Stream.of(
        Arguments.of(Fault.echo(), 1, "50 / 0 / 0"),
        Arguments.of(Fault.junkBefore(Bytes.of(0)), 1, "50 / 0 / 0"),
        Arguments.of(Fault.junkAfter(Bytes.of(0)), 1, "50 / 0 / 0"),
        Arguments.of(Fault.delay(ofMillis(300)), 10, "45 / 0 / 5"),
        Arguments.of(Fault.foreignFrame(), 10, "50 / 0 / 0"));
  }

  @ParameterizedTest
  @MethodSource("rows")
  void rightWrongAndFailed(Fault fault, int every, String expected) throws IOException {
    try (Rig rig = Route.PTY.open(bus -> bus.replyTimeout(ofMillis(200)).retries(0))) {
      Registers all = Registers.of(IntStream.range(0, 400).toArray());
      rig.line().add(new RegisterMapDevice(1).setHoldingRegisters(0, all));
      int right = 0;
      int wrong = 0;
      int failed = 0;

      for (int i = 0; i < 50; i++) {
        if (i % every == every / 2) {
          rig.line().inject(fault.once());
        }
        try {
          boolean same =
              ModbusClient.of(rig.bus(), 1)
                  .readHoldingRegisters(8 * i, 8)
                  .equals(all.slice(8 * i, 8));
          right += same ? 1 : 0;
          wrong += same ? 0 : 1;
        } catch (NoReplyException e) {
          failed++;
        }
      }

      assertThat(right + " / " + wrong + " / " + failed).isEqualTo(expected);
    }
  }
}
