package dev.multidrop.devices.ex9000;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.OutputIgnoredException;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.devices.Ex9017;
import dev.multidrop.devices.Ex9033P;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.HostWatchdog;
import dev.multidrop.devices.Quality;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.SynchronizedSample;
import dev.multidrop.devices.Unit;
import dev.multidrop.fixtures.ModbusRoute;
import dev.multidrop.fixtures.Rig;
import dev.multidrop.fixtures.Route;
import dev.multidrop.testkit.devices.SimulatedEx9017;
import dev.multidrop.testkit.devices.SimulatedEx9033P;
import dev.multidrop.testkit.devices.SimulatedEx9067D;
import dev.multidrop.testkit.devices.SimulatedRtdModule;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The facades against the simulators: in memory, over TCP, and through a serial port. */
class EveryRouteTest {
  @ParameterizedTest
  @EnumSource(Route.class)
  void analogInputsAreReadAndConfigured(Route route) throws IOException {
    try (Rig rig = route.open()) {
      Bus bus = rig.bus();
      rig.line().add(SimulatedEx9017.dcon(1)).setVoltage(0, 2.635);
      rig.line().add(SimulatedEx9017.modbus(2)).setVoltage(7, -5);

      Ex9017.Dcon inputs = Ex9017.dcon(bus, 0x01);
      inputs.setRange(InputRange.VOLTS_5);
      inputs.setEnabledChannels(ChannelSet.of(0, 1));
      Reading level = inputs.read(0);

      assertThat(level).isEqualTo(Reading.of(2.635, Unit.VOLT));
      assertThat(inputs.readAll().get(2).quality()).isEqualTo(Quality.DISABLED);
      Ex9017 unit2 = Ex9017.modbus(bus, 2, InputRange.VOLTS_10, ModbusScaling.FULL_SCALE_COUNTS);
      assertThat(unit2.readAll().get(7)).isEqualTo(Reading.of(-5, Unit.VOLT));
    }
  }

  @ParameterizedTest
  @EnumSource(Route.class)
  void temperaturesAreReadAndAnOpenWireHasNoValue(Route route) throws IOException {
    try (Rig rig = route.open()) {
      Bus bus = rig.bus();
      for (SimulatedRtdModule module :
          List.of(SimulatedEx9033P.dcon(2, Checksum.ON), SimulatedEx9033P.modbus(3))) {
        rig.line().add(module).setTemperature(0, 50);
        module.openWire(2);
      }

      Ex9033P.Dcon rtd = Ex9033P.dcon(bus, 0x02, Checksum.ON);
      rtd.setSensor(0, RtdType.PT1000_385_MINUS_200_TO_600);
      List<Reading> temperatures = rtd.readAll();

      assertThat(temperatures)
          .map(Reading::toString)
          .containsExactly("50 °C", "0 °C", "OVER_RANGE");
      assertThat(rtd.faultyChannels()).isEqualTo(ChannelSet.of(2));
      assertThat(SynchronizedSample.take(List.of(rtd)).get(rtd)).isEqualTo(temperatures);
      Ex9033P unit3 =
          Ex9033P.modbus(
              bus, 3, RtdType.PT100_385_MINUS_100_TO_100, ModbusScaling.FULL_SCALE_COUNTS);
      assertThat(unit3.readAll()).isEqualTo(temperatures);
      rtd.setAllSensors(RtdType.NI120_0_TO_100);
      assertThat(rtd.sensor(2)).isEqualTo(RtdType.NI120_0_TO_100);
    }
  }

  @ParameterizedTest
  @EnumSource(Route.class)
  void relaysSwitchFallSafeAndRecoverOverDcon(Route route) throws IOException {
    try (Rig rig = route.open()) {
      SimulatedEx9067D module = rig.line().add(SimulatedEx9067D.dcon(3));
      Ex9067D.Dcon relays = Ex9067D.dcon(rig.bus(), 3);
      relays.setAll(ChannelSet.of(6));
      relays.captureSafeValue();
      tripAndRecover(rig, module, relays);
    }
  }

  @ParameterizedTest
  @EnumSource
  void analogAndRtdInputsAreReadInEveryFraming(ModbusRoute route) throws IOException {
    try (Rig rig = route.open()) {
      rig.line().add(SimulatedEx9017.modbus(2)).setVoltage(7, -5);
      SimulatedRtdModule module = rig.line().add(SimulatedEx9033P.modbus(3));
      module.setTemperature(0, 50);
      module.openWire(2);
      ModbusScaling counts = ModbusScaling.FULL_SCALE_COUNTS;

      assertThat(Ex9017.modbus(rig.bus(), 2, InputRange.VOLTS_10, counts).readAll().get(7))
          .isEqualTo(Reading.of(-5, Unit.VOLT));
      assertThat(Ex9033P.modbus(rig.bus(), 3, RtdType.PT100_385_MINUS_100_TO_100, counts).readAll())
          .map(Reading::toString)
          .containsExactly("50 °C", "0 °C", "OVER_RANGE");
    }
  }

  @ParameterizedTest
  @EnumSource
  void relaysSwitchFallSafeAndRecoverOverModbus(ModbusRoute route) throws IOException {
    try (Rig rig = route.open()) {
      SimulatedEx9067D module = rig.line().add(SimulatedEx9067D.modbus(3));
      Ex9067D.Modbus relays = Ex9067D.modbus(rig.bus(), 3);
      relays.setSafeValue(ChannelSet.of(6));
      assertThat(module.outputs()).isZero();
      tripAndRecover(rig, module, relays);
      assertThat(relays.tripCount()).isEqualTo(1);
    }
  }

  private static void tripAndRecover(Rig rig, SimulatedEx9067D module, Ex9067D relays)
      throws BusException {
    assertThat(relays.safeValue()).isEqualTo(ChannelSet.of(6));
    relays.setAll(ChannelSet.of(1, 2));
    relays.set(0, true);
    relays.set(2, false);
    assertThat(module.outputs()).isEqualTo(0x03);

    HostWatchdog watchdog = relays.watchdog();
    watchdog.arm(Duration.ofSeconds(20));
    for (int i = 0; i < 2; i++) {
      rig.line().advance(Duration.ofSeconds(12));
      watchdog.feed();
      assertThat(watchdog.status())
          .isEqualTo(new HostWatchdog.Status(true, false, Duration.ofSeconds(20)));
    }
    rig.line().advance(Duration.ofSeconds(21));
    assertThat(relays.readAll()).isEqualTo(ChannelSet.of(6));
    assertThatThrownBy(() -> relays.set(0, true))
        .isInstanceOf(OutputIgnoredException.class)
        .hasMessageContaining("clearTrip()");
    assertThatThrownBy(() -> relays.setAll(ChannelSet.NONE))
        .isInstanceOf(OutputIgnoredException.class);

    watchdog.clearTrip();
    watchdog.arm(Duration.ofSeconds(20));
    relays.set(0, true);

    assertThat(relays.isOn(0)).isTrue();
    watchdog.disarm();
    assertThat(module.isWatchdogArmed()).isFalse();
  }
}
