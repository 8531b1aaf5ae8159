package dev.multidrop.devices.watchdog;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.DeviceSettings;
import dev.multidrop.modbus.ModbusClient;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The keeper on a bus where one device has settings of its own. */
class SlowDeviceTest extends WithThreeRelayModules {
  private void reopenWith(DeviceId device, DeviceSettings settings) throws BusException {
    bus.close();
    open(Bus.builder(line).device(device, settings));
  }

  private WatchdogKeeper startWithTheShortestTime() throws BusException {
    for (Duration time = ofMillis(100); ; time = time.plusMillis(100)) {
      WatchdogKeeper.Builder builder = ofAll(time).checkInWithin(Duration.ofHours(1));
      try {
        return start(builder);
      } catch (IllegalArgumentException tooShort) {
        assertThat(tooShort).hasMessageContaining("must be at least");
      }
    }
  }

  @Test
  void aTimeThatASlowMeterCouldOverrunIsRefused() throws BusException {
    reopenWith(
        ModbusClient.of(bus, 9).id(), DeviceSettings.sameAsBus().withReplyTimeout(ofSeconds(6)));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> start(TIMEOUT))
        .withMessageContaining("must be at least 7.");
  }

  static Stream<DeviceSettings> slowSettings() {
    DeviceSettings same = DeviceSettings.sameAsBus();
    return Stream.of(
        same.withReplyTimeout(ofSeconds(4)),
        same.withFrameGap(ofSeconds(2)),
        same.withLeastInterval(ofSeconds(3)));
  }

  private void assertNoTripWhileCalling(int unit) throws BusException {
    var unused = startWithTheShortestTime();
    ModbusClient client = ModbusClient.of(bus, unit);
    AtomicInteger calls = new AtomicInteger();
    bus.clock()
        .start(
            "caller",
            () -> {
              while (bus.isOpen()) {
                var ignored = catchThrowable(() -> client.readCoils(0, 1));
                calls.incrementAndGet();
              }
            });

    line.advance(Duration.ofMinutes(2));

    assertThat(calls).hasValueGreaterThan(5);
    assertThat(modules).allMatch(module -> module.isWatchdogArmed() && module.watchdogTrips() == 0);
  }

  @ParameterizedTest
  @MethodSource("slowSettings")
  void theShortestTimeHoldsBesideASlowMeterThatIsDead(DeviceSettings slow) throws BusException {
    reopenWith(ModbusClient.of(bus, 9).id(), slow);
    assertNoTripWhileCalling(9);
  }

  @ParameterizedTest
  @MethodSource("slowSettings")
  void theShortestTimeHoldsWhenAGuardedModuleIsTheSlowOne(DeviceSettings slow) throws BusException {
    reopenWith(id(2), slow);
    assertNoTripWhileCalling(3);
  }
}
