package dev.multidrop.testkit.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.LineSettings;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.dcon.DconCommands;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.testkit.ScriptedDevice;
import dev.multidrop.testkit.SimulatedLine;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Events;

class MultidropExtensionTest {
  private static final List<Bus> BUSES = new ArrayList<>();

  /** Run only by the test below; Surefire leaves nested classes alone. */
  @ExtendWith(MultidropExtension.class)
  static class UsersTests {
    @BeforeEach
    void addDevice(SimulatedLine line, Bus bus) {
      line.add(new ScriptedDevice().expect("$01M", "!019017"));
      BUSES.add(bus);
    }

    @Test
    void passes(Bus bus) throws BusException {
      assertThat(DconClient.of(bus, 1).execute(DconCommands.readName())).isEqualTo("9017");
    }

    @Test
    void fails(Bus bus) throws BusException {
      assertThat(DconClient.of(bus, 1).execute(DconCommands.readName())).isEqualTo("9018");
    }
  }

  @RegisterExtension
  final MultidropExtension multidrop =
      new MultidropExtension()
          .withLine(() -> SimulatedLine.withManualClock(LineSettings.of(19_200)))
          .withBus(bus -> bus.retries(2));

  @Test
  void eachTestGetsAFreshBusThatIsClosedAndAFailureGetsTheTraffic() {
    BUSES.clear();

    Events tests =
        EngineTestKit.engine("junit-jupiter")
            .selectors(selectClass(UsersTests.class))
            .execute()
            .testEvents();

    tests.assertStatistics(counts -> counts.succeeded(1).failed(1));
    Throwable failure =
        tests
            .failed()
            .list()
            .get(0)
            .getRequiredPayload(TestExecutionResult.class)
            .getThrowable()
            .orElseThrow();
    assertThat(failure.getSuppressed())
        .singleElement()
        .asString()
        .contains("-> \"$01M\\r\"", "<- \"!019017\\r\"");
    assertThat(BUSES).hasSize(2).doesNotHaveDuplicates().noneMatch(Bus::isOpen);
  }

  @Test
  void aRegisteredExtensionHasItsOwnSettings(SimulatedLine line, Bus bus) {
    assertThatThrownBy(() -> ModbusClient.of(bus, 1).readCoils(0, 1)).hasMessageContaining("19200");
    assertThat(line.traffic().requests()).hasSize(3);
  }
}
