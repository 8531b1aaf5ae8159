package dev.multidrop.devices.ex9000;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.devices.AnalogInputs;
import dev.multidrop.devices.Ex9017;
import dev.multidrop.devices.Ex9033P;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.RtdModule;
import dev.multidrop.devices.Unit;
import dev.multidrop.testkit.SimulatedLine;
import dev.multidrop.testkit.devices.SimulatedEx9017;
import dev.multidrop.testkit.devices.SimulatedEx9033P;
import dev.multidrop.testkit.devices.SimulatedInputModule;
import dev.multidrop.testkit.devices.SimulatedRtdModule;
import java.util.List;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** What is applied to a simulator comes out of the facade, within one count. */
class SimulatorToFacadeTest {
  /** The ways in which a value travels. Each try of a property takes all, on every range. */
  private enum Way {
    ENGINEERING,
    PERCENT,
    HEX,
    FULL_SCALE_COUNTS,
    FIXED_DECIMALS;

    boolean isModbus() {
      return this == FULL_SCALE_COUNTS || this == FIXED_DECIMALS;
    }

    void set(SimulatedInputModule module) {
      if (isModbus()) {
        module.setModbusScaling(SimulatedInputModule.Scaling.valueOf(name()));
      } else {
        module.setDataFormat(SimulatedInputModule.Format.valueOf(name()));
      }
    }

    double oneCount(double fullScale, double engineeringStep, double registerStep) {
      return switch (this) {
        case ENGINEERING -> engineeringStep;
        case PERCENT -> fullScale / 10_000;
        case HEX, FULL_SCALE_COUNTS -> fullScale / 32_768;
        case FIXED_DECIMALS -> registerStep;
      };
    }
  }

  private static final List<Double> ENGINEERING_STEPS = List.of(1e-3, 1e-4, 1e-4, 0.01, 0.01, 1e-3);
  private static final List<Double> REGISTER_STEPS = List.of(1e-3, 1e-3, 1e-4, 0.1, 0.01, 1e-3);

  @Property(seed = "9017", tries = 60)
  void everyInputRange(
      @ForAll @IntRange(min = -1_000_000, max = 1_000_000) int millionths,
      @ForAll @IntRange(max = 7) int channel)
      throws BusException {
    for (InputRange range : InputRange.values()) {
      int row = range.code() - 0x08;
      double applied = range.max() * millionths / 1e6;
      for (Way way : Way.values()) {
        SimulatedEx9017 module =
            way.isModbus() ? SimulatedEx9017.modbus(1) : SimulatedEx9017.dcon(1);
        module.setTypeCode(range.code());
        way.set(module);
        switch (range.unit()) {
          case MILLIAMPERE -> module.setCurrent(channel, applied);
          case MILLIVOLT -> module.setVoltage(channel, applied / 1000);
          default -> module.setVoltage(channel, applied);
        }
        Reading reading =
            read(
                module,
                channel,
                bus ->
                    way.isModbus()
                        ? Ex9017.modbus(bus, 1, range, ModbusScaling.valueOf(way.name()))
                        : Ex9017.dcon(bus, 1));
        double count =
            way.oneCount(range.max(), ENGINEERING_STEPS.get(row), REGISTER_STEPS.get(row));
        assertThat(reading.value()).as("%s %s", range, way).isCloseTo(applied, within(count));
      }
    }
  }

  /** The very ends are left out: as counts they are the out-of-range markers. */
  @Property(seed = "9033", tries = 40)
  void everySensorType(
      @ForAll @IntRange(min = 100, max = 999_900) int millionths,
      @ForAll RtdModel model,
      @ForAll @IntRange(max = 5) int anyChannel)
      throws BusException {
    int channel = anyChannel % model.channelCount();
    SimulatedRtdModule.Model simulated = SimulatedRtdModule.Model.valueOf(model.name());
    for (RtdType type : RtdType.values()) {
      double applied = type.min() + (type.max() - type.min()) * millionths / 1e6;
      for (Way way : Way.values()) {
        SimulatedRtdModule module =
            way.isModbus()
                ? SimulatedRtdModule.modbus(simulated, 1)
                : SimulatedRtdModule.dcon(simulated, 1);
        module.setAllSensors(sensor(type));
        module.setTemperature(channel, applied);
        way.set(module);
        Reading reading =
            read(
                module,
                channel,
                bus ->
                    way.isModbus()
                        ? RtdModule.modbus(bus, 1, model, type, ModbusScaling.valueOf(way.name()))
                        : RtdModule.dcon(bus, 1, model));
        assertThat(reading.value())
            .as("%s %s", type, way)
            .isCloseTo(applied, within(way.oneCount(type.max(), 0.01, 0.1)));
      }
    }
  }

  /** The simulator's input is a temperature, so its own reply is the measure here. */
  @Property(seed = "9015", tries = 20)
  void everySensorTypeInOhms(@ForAll @IntRange(max = 1000) int thousandths) throws BusException {
    for (RtdType type : RtdType.values()) {
      SimulatedLine line = SimulatedLine.withManualClock();
      SimulatedRtdModule module = line.add(SimulatedEx9033P.dcon(1));
      module.setAllSensors(sensor(type));
      module.setDataFormat(SimulatedInputModule.Format.OHMS);
      module.setTemperature(0, type.min() + (type.max() - type.min()) * thousandths / 1000);
      try (Bus bus = Bus.open(line)) {
        double sent = Double.parseDouble(DconClient.of(bus, 1).raw("#AA0").substring(1));
        assertThat(Ex9033P.dcon(bus, 1).read(0)).isEqualTo(Reading.of(sent, Unit.OHM));
        assertThat(sent).isBetween(type.minOhms() * 0.98, type.maxOhms() * 1.02);
      }
    }
  }

  private static SimulatedRtdModule.Sensor sensor(RtdType type) {
    return SimulatedRtdModule.Sensor.valueOf(type.name());
  }

  private static Reading read(
      SimulatedInputModule module, int channel, Function<Bus, AnalogInputs> facade)
      throws BusException {
    SimulatedLine line = SimulatedLine.withManualClock();
    line.add(module);
    try (Bus bus = Bus.open(line)) {
      AnalogInputs inputs = facade.apply(bus);
      Reading reading = inputs.read(channel);
      assertThat(inputs.readAll().get(channel)).isEqualTo(reading);
      return reading;
    }
  }
}
