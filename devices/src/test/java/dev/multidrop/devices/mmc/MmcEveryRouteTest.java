package dev.multidrop.devices.mmc;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.multidrop.core.Bus;
import dev.multidrop.devices.MmcController;
import dev.multidrop.devices.Quality;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.Unit;
import dev.multidrop.fixtures.ModbusRoute;
import dev.multidrop.fixtures.Rig;
import dev.multidrop.testkit.devices.SimulatedMmc;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MmcEveryRouteTest {
  @ParameterizedTest
  @EnumSource(ModbusRoute.class)
  void anOvenIsSetUpHeatedWatchedAndCopied(ModbusRoute route) throws IOException {
    try (Rig rig = route.open()) {
      SimulatedMmc sim = rig.line().add(SimulatedMmc.modbus(4));
      Bus bus = rig.bus();

      MmcController oven = MmcController.modbus(bus, 4);
      MmcChannel zone = oven.channel(1);
      zone.setLimits(0.0, 400.0);
      zone.write(MmcParameter.SOFT_START, Duration.ofSeconds(30));
      zone.setSetPoint(180.0);
      oven.alarm(1).apply(AlarmSettings.of(1, AlarmFunction.HIGH, 200.0).withHysteresis(2.0));
      oven.channel(2).apply(zone.settings());
      oven.saveToEeprom();
      zone.setRunMode(RunMode.AUTOMATIC);

      rig.line().advance(ofMinutes(20));
      Reading actual = oven.channel(1).processValue();
      assertThat(actual.value()).isCloseTo(180.0, within(1.0));
      assertThat(actual.unit()).isEqualTo(Unit.CELSIUS);
      assertThat(oven.activeAlarms()).isEmpty();
      assertThat(sim.channel(2).setPoint()).isEqualTo(180.0);
      assertThat(sim.eepromWriteCount()).isEqualTo(1);

      sim.channel(1).holdTemperature(250.0);
      sim.channel(32).openWire();
      rig.line().advance(ofSeconds(1));
      MmcSnapshot snapshot = oven.snapshot();
      assertThat(snapshot.channel(1).processValue().value()).isEqualTo(250.0);
      assertThat(snapshot.channel(2).runMode()).isEqualTo(RunMode.STANDBY);
      assertThat(snapshot.channel(32).processValue().quality()).isEqualTo(Quality.OPEN_WIRE);
      assertThat(oven.activeAlarms()).containsExactly(1);

      MmcController.broadcast(bus).write(1, MmcParameter.RUN_MODE, RunMode.STANDBY);
      assertThat(zone.runMode()).isEqualTo(RunMode.STANDBY);
    }
  }

  @ParameterizedTest
  @EnumSource(ModbusRoute.class)
  void aPanelAndARefusingControllerCauseNoWrongValue(ModbusRoute route) throws IOException {
    try (Rig rig = route.open()) {
      SimulatedMmc sim = rig.line().add(SimulatedMmc.modbus(4).refuseUndocumentedRegisters());
      MmcController oven = MmcController.modbus(rig.bus(), 4);
      assertThat(oven.snapshot(1, 2, 3).values()).containsOnlyKeys(1, 2, 3);
      sim.setRegister(0x29, 0);
      oven.channel(1).setSetPoint(180.0);
      assertThat(sim.register(0)).isEqualTo(180);
      assertThat(oven.channel(1).processValue()).isEqualTo(Reading.of(25, Unit.CELSIUS));
    }
  }
}
