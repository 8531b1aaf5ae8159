package dev.multidrop.devices.mmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.devices.MmcController;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.Unit;
import dev.multidrop.testkit.SimulatedLine;
import dev.multidrop.testkit.devices.SimulatedMmc;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Scale;

class MmcScalingPropertyTest {
  private static final List<Unit> UNITS = List.of(Unit.CELSIUS, Unit.FAHRENHEIT, Unit.NONE);

  @Property(seed = "8841", tries = 25)
  void valuesAreWithinOneCountForEveryDecimalsAndUnit(
      @ForAll @DoubleRange(min = 0, max = 1) @Scale(6) double share) throws BusException {
    SimulatedLine line = SimulatedLine.withManualClock();
    SimulatedMmc sim = line.add(SimulatedMmc.modbus(1));
    try (Bus bus = Bus.open(line)) {
      for (int combination = 0; combination < 12; combination++) {
        int decimals = combination % 4;
        Unit unit = UNITS.get(combination / 4);
        int number = combination + 1;
        int base = 0x80 * combination;
        boolean linear = decimals > 1 || unit == Unit.NONE;
        sim.setRegister(base + 0x24, linear ? 11 : 1);
        sim.setRegister(base + 0x25, 0);
        sim.setRegister(base + 0x26, 30_000);
        sim.setRegister(base + 0x28, combination / 4);
        sim.setRegister(base + 0x29, decimals);
        sim.setRegister(base + 0x2B, -30_000);
        sim.setRegister(base + 0x2C, 30_000);
        double count = Math.pow(10, -decimals);
        double truth;
        if (linear) {
          sim.channel(number).holdSignal(2 + 18 * share);
          truth = (18 * share - 2) / 16 * 30_000 * count;
        } else {
          double celsius = -49 + 1400 * share;
          sim.channel(number).holdTemperature(celsius);
          truth = unit == Unit.FAHRENHEIT ? celsius * 1.8 + 32 : celsius;
        }

        MmcChannel channel = MmcController.modbus(bus, 1).channel(number);
        Reading reading = channel.processValue();
        assertThat(reading.unit()).isEqualTo(unit);
        assertThat(reading.value()).isCloseTo(truth, within(count));

        double target = truth * 0.999;
        channel.setSetPoint(target);
        assertThat(sim.channel(number).setPoint()).isCloseTo(target, within(count * 0.5001));
        assertThat(channel.setPoint()).isEqualTo(sim.channel(number).setPoint());
      }
    }
  }
}
