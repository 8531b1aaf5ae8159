package dev.multidrop.devices;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.BusException;
import dev.multidrop.core.poll.Poll;
import dev.multidrop.core.poll.Poller;
import dev.multidrop.devices.scan.BusScan;
import dev.multidrop.devices.scan.FoundDevice;
import dev.multidrop.devices.watchdog.OnClose;
import dev.multidrop.devices.watchdog.WatchdogKeeper;
import dev.multidrop.fixtures.ModbusRoute;
import dev.multidrop.fixtures.Rig;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.Fault;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.SimulatedLine;
import dev.multidrop.testkit.devices.SimulatedEx9067D;
import dev.multidrop.testkit.devices.SimulatedMmc;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The scan, the poller and the keeper, unchanged on each framing and with the default settings. */
@ParameterizedClass
@EnumSource(value = ModbusRoute.class, mode = EnumSource.Mode.MATCH_ALL, names = ".*IN_MEMORY")
class EveryFramingTest {
  @Parameter private ModbusRoute route;
  private Rig rig;
  private SimulatedLine line;

  @BeforeEach
  void open() throws IOException {
    rig = route.open();
    line = rig.line();
  }

  @AfterEach
  void close() throws IOException {
    rig.close();
  }

  @Test
  void theScanFindsWhatIsThereAndNothingElse() throws BusException {
    line.add(SimulatedMmc.modbus(2));
    line.add(SimulatedEx9067D.modbus(3));
    line.add(new RegisterMapDevice(255));

    assertThat(BusScan.of(rig.bus()).addresses(List.of(1, 2, 3, 4, 254, 255)).run())
        .map(FoundDevice::address)
        .containsExactly(2, 3, 255);
  }

  @Test
  void thePollerTakesASilentDeviceOfflineAndBack() {
    line.add(new RegisterMapDevice(1).setInputRegisters(0, Registers.of(7)));
    ModbusClient client = ModbusClient.of(rig.bus(), 1);
    try (Poller poller = Poller.start(rig.bus())) {
      Poll<Registers> poll =
          poller.poll("one", ofMillis(100), () -> client.readInputRegisters(0, 1));
      line.inject(Fault.offline());
      line.advance(ofSeconds(10));
      assertThat(poller.offlineDevices()).containsExactly(client.id());

      line.clearFaults();
      line.advance(ofSeconds(15));
      assertThat(poller.offlineDevices()).isEmpty();
      assertThat(poll.latest(ofMillis(200))).isPresent();
    }
  }

  @Test
  void theKeeperFeedsThreeModulesAndNoticesOneThatIsCutOff() throws BusException {
    WatchdogKeeper.Builder builder = WatchdogKeeper.builder(ofSeconds(5));
    List<SimulatedEx9067D> modules =
        List.of(1, 2, 3).stream().map(unit -> line.add(SimulatedEx9067D.modbus(unit))).toList();
    List.of(1, 2, 3).forEach(unit -> builder.add(Ex9067D.modbus(rig.bus(), unit).watchdog()));
    WatchdogKeeper keeper = builder.start();
    try {
      switchForHalfAMinute(keeper);
      assertThat(keeper.isInOrder()).isTrue();

      line.inject(modules.get(2), Fault.offline());
      switchForHalfAMinute(keeper);
      assertThat(keeper.unreachable()).containsExactly(ModbusClient.idOf(3));
      assertThat(modules)
          .map(SimulatedEx9067D::isWatchdogTripped)
          .containsExactly(false, false, true);
    } finally {
      keeper.close(OnClose.FALL_SAFE);
    }
  }

  private void switchForHalfAMinute(WatchdogKeeper keeper) throws BusException {
    for (int i = 0; i < 100; i++) {
      keeper.checkIn();
      Ex9067D.modbus(rig.bus(), 1).set(0, i % 2 == 0);
      line.advance(ofMillis(300));
    }
  }
}
