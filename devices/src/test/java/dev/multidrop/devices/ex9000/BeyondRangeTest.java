package dev.multidrop.devices.ex9000;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.BusException;
import dev.multidrop.devices.Ex9017;
import dev.multidrop.devices.Ex9033P;
import dev.multidrop.devices.Quality;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.RtdModule;
import dev.multidrop.devices.Unit;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.devices.SimulatedEx9000.Dialect;
import dev.multidrop.testkit.devices.SimulatedEx9017;
import dev.multidrop.testkit.devices.SimulatedEx9033P;
import dev.multidrop.testkit.devices.SimulatedInputModule;
import dev.multidrop.testkit.devices.SimulatedRtdModule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** An input beyond its range costs that channel its value, and no other. */
class BeyondRangeTest extends OnALine {
  @Test
  void aResistanceBeyondTheSensorsRangeIsNoValue() throws BusException {
    settings("200603", "07");
    script.whenever("#01", ">+109.73-012.00+999.90");
    RtdModule rtd = RtdModule.dcon(bus, 1, RtdModel.EX_9033);
    for (int read = 0; read < 2; read++) {
      assertThat(rtd.readAll())
          .containsExactly(
              Reading.of(109.73, Unit.OHM),
              Reading.without(Quality.UNDER_RANGE, Unit.OHM),
              Reading.without(Quality.OVER_RANGE, Unit.OHM));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MEASURES_BEYOND_RANGE", "SHORT_RANGE_MARKERS"})
  void anRtdOutOfRangeReadsSoInEveryFormat(Dialect dialect) throws BusException {
    SimulatedRtdModule module = line.add(SimulatedEx9033P.dcon(1));
    module.setDialects(dialect);
    module.setTemperature(0, 150);
    module.setTemperature(1, -150);
    module.openWire(2);
    Ex9033P.Dcon rtd = Ex9033P.dcon(bus, 1);
    for (DataFormat format : DataFormat.values()) {
      rtd.setDataFormat(format);
      assertThat(rtd.readAll())
          .as("%s", format)
          .extracting(Reading::quality)
          .containsExactly(Quality.OVER_RANGE, Quality.UNDER_RANGE, Quality.OVER_RANGE);
    }
    assertThat(rtd.raw("#AA0"))
        .isEqualTo(dialect == Dialect.SHORT_RANGE_MARKERS ? ">+9999" : ">+157.33");
  }

  @Test
  void aFaultSignalOf21MilliampsOnModbusSpoilsNoOtherChannel() throws BusException {
    SimulatedEx9017 module = line.add(SimulatedEx9017.modbus(1));
    module.setDialects(Dialect.MEASURES_BEYOND_RANGE);
    module.setRange(SimulatedEx9017.Range.MILLIAMPERES_20);
    module.setModbusScaling(SimulatedInputModule.Scaling.FIXED_DECIMALS);
    for (int channel = 0; channel < 8; channel++) {
      module.setCurrent(channel, channel == 3 ? 21 : 12);
    }
    List<Reading> expected =
        new ArrayList<>(Collections.nCopies(8, Reading.of(12, Unit.MILLIAMPERE)));
    expected.set(3, Reading.without(Quality.OVER_RANGE, Unit.MILLIAMPERE));

    assertThat(ModbusClient.of(bus, 1).readInputRegisters(3, 1).signed(0)).isEqualTo(21_000);
    assertThat(
            Ex9017.modbus(bus, 1, InputRange.MILLIAMPERES_20, ModbusScaling.FIXED_DECIMALS)
                .readAll())
        .isEqualTo(expected);
  }

  @Test
  void moreThanAQuarterOfFullScaleBeyondTheRangeShowsAWrongScaling() throws BusException {
    line.add(new RegisterMapDevice(1))
        .setInputRegisters(0, Registers.of(25_000, -25_000, 25_001, -25_001));
    Ex9017 inputs = Ex9017.modbus(bus, 1, InputRange.MILLIAMPERES_20, ModbusScaling.FIXED_DECIMALS);

    assertThat(inputs.read(0).quality()).isEqualTo(Quality.OVER_RANGE);
    assertThat(inputs.read(1).quality()).isEqualTo(Quality.UNDER_RANGE);
    assertThatThrownBy(() -> inputs.read(2)).hasMessageContaining("range or scaling");
    assertThatThrownBy(() -> inputs.read(3)).hasMessageContaining("range or scaling");
  }

  @Test
  void countsBelowAnUnevenRangeAreUnderRange() throws BusException {
    line.add(new RegisterMapDevice(1)).setInputRegisters(0, Registers.of(-3277, 8192, 0));

    assertThat(
            Ex9033P.modbus(bus, 1, RtdType.PT100_385_0_TO_100, ModbusScaling.FULL_SCALE_COUNTS)
                .readAll())
        .containsExactly(
            Reading.without(Quality.UNDER_RANGE, Unit.CELSIUS), celsius(25), celsius(0));
  }
}
