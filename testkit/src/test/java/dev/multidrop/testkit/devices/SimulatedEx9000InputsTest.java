package dev.multidrop.testkit.devices;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.testkit.devices.SimulatedEx9017.Range;
import dev.multidrop.testkit.devices.SimulatedInputModule.DisabledChannelFields;
import dev.multidrop.testkit.devices.SimulatedInputModule.Format;
import dev.multidrop.testkit.devices.SimulatedInputModule.Scaling;
import dev.multidrop.testkit.devices.SimulatedRtdModule.Sensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the analog and RTD modules make of their inputs. */
class SimulatedEx9000InputsTest {
  private final Ex9000Bench bench = new Ex9000Bench();

  @Test
  void aSupplierIsAskedAtEachReadingAndMayFollowARelay() {
    var heater = bench.add(SimulatedEx9067D.dcon(1));
    bench.add(SimulatedEx9033P.dcon(2)).setTemperature(0, () -> heater.isOn(0) ? 80 : 21.5);
    bench.dcon(
        """
        #020 -> >+021.50
        #011001 -> >
        #020 -> >+080.00
        """);
  }

  @Test
  void anOpenWireKeepsItsTemperatureForWhenItIsMended() {
    var rtd = bench.add(SimulatedEx9033P.dcon(1));
    rtd.setTemperature(0, 21.5);
    rtd.openWire(0);
    rtd.setTemperature(1, () -> Double.NaN);
    bench.dcon("#01 -> >+9999.9+9999.9+000.00");
    rtd.reconnectWire(0);
    bench.dcon(
        """
        #010 -> >+021.50
        $01B -> !0102
        """);
  }

  @Test
  void eachChannelIsScaledByItsOwnSensorType() {
    var rtd = bench.add(SimulatedEx9033P.dcon(1));
    rtd.setAllSensors(Sensor.PT100_385_0_TO_200);
    rtd.setSensor(1, Sensor.PT100_385_0_TO_600);
    rtd.setDataFormat(Format.PERCENT);
    rtd.setTemperature(0, 150);
    rtd.setTemperature(1, 150);
    bench.dcon("#01 -> >+075.00+025.00+000.00");
  }

  @ParameterizedTest
  @CsvSource({
    "PT100_385_MINUS_100_TO_100, -100, +060.26",
    "PT100_385_MINUS_100_TO_100, 50, +119.40",
    "PT100_385_MINUS_200_TO_600, -200, +018.52",
    "PT100_385_MINUS_200_TO_600, 400, +247.09",
    "PT1000_385_MINUS_200_TO_600, 100, +1385.1",
    "NI100_MINUS_60_TO_180, 100, +161.78"
  })
  void ohmsFollowTheTablesOfIec60751AndDin43760(Sensor sensor, double celsius, String ohms) {
    var rtd = bench.add(SimulatedEx9033P.dcon(1));
    rtd.setAllSensors(sensor);
    rtd.setDataFormat(Format.OHMS);
    rtd.setTemperature(0, celsius);
    bench.dcon("#010 -> >" + ohms);
  }

  @Test
  void anEx9017StopsAtTheEndsOfItsRangeAndReadsAnOpenLoopAsZero() {
    var module = bench.add(SimulatedEx9017.dcon(1));
    module.setRange(Range.MILLIAMPERES_20);
    module.setCurrent(0, 25);
    module.setCurrent(1, -25);
    module.setCurrent(2, 12);
    module.setCurrent(3, -0.0001);
    bench.dcon(
        """
        #010 -> >+20.000
        #011 -> >-20.000
        #012 -> >+12.000
        #013 -> >+00.000
        %0101080600 -> !01
        #012 -> >+01.500
        """);
    module.openWire(2);
    bench.dcon("#012 -> >+00.000");
  }

  @Test
  void onlyAnFModelDropsToTwelveBitsInFastMode() {
    var module = bench.add(SimulatedEx9017.dcon(1));
    module.setVoltage(0, 5.963);
    bench.dcon(
        """
        %0101080622 -> !01
        #010 -> >4C53
        """);
    assertThat(module.isFastMode()).isFalse();
    module.setFastModeSupported(true);
    assertThat(module.isFastMode()).isTrue();
    bench.dcon(
        """
        #010 -> >4C50
        %0101080602 -> !01
        #010 -> >4C53
        """);
  }

  @ParameterizedTest
  @CsvSource({
    "SPACES, ENGINEERING, '>+050.00       -050.00', '>       '",
    "SPACES, HEX, '>4000    C000', '>    '",
    "LEFT_OUT, ENGINEERING, >+050.00-050.00, ?01",
    "ZEROS, HEX, >40000000C000, >0000",
    "ZEROS, OHMS, >+119.40+000.00+080.31, >+000.00"
  })
  void aDisabledChannelAppearsAsChosen(
      DisabledChannelFields appearance, Format format, String all, String one) {
    var rtd = bench.add(SimulatedEx9033P.dcon(1));
    rtd.setTemperature(0, 50);
    rtd.setTemperature(1, 20);
    rtd.setTemperature(2, -50);
    rtd.setEnabledChannels(0b101);
    rtd.setDisabledChannelFields(appearance);
    rtd.setDataFormat(format);
    bench.dcon("#01 -> " + all);
    bench.dcon("#011 -> " + one);
  }

  @Test
  void aDisabledChannelReadsZeroOverModbus() {
    var module = bench.add(SimulatedEx9017.modbus(1));
    module.setVoltage(0, 5);
    module.setVoltage(1, 5);
    module.setEnabledChannels(0x02);
    bench.modbus("01 04 00 00 00 02 71 CB -> 01 04 04 00 00 40 00 CA 44");
  }

  @ParameterizedTest
  @CsvSource({
    "VOLTS_10, 10, 01 04 04 27 10 D8 F0 AA B1",
    "VOLTS_5, 5, 01 04 04 13 88 EC 78 33 C8",
    "VOLTS_1, 1, 01 04 04 27 10 D8 F0 AA B1",
    "MILLIVOLTS_500, 0.5, 01 04 04 13 88 EC 78 33 C8",
    "MILLIVOLTS_150, 0.15, 01 04 04 3A 98 C5 68 24 0D",
    "MILLIAMPERES_20, 2.5, 01 04 04 4E 20 B1 E0 98 BE"
  })
  void bothEndsOfEveryRangeInBothModbusScalings(Range range, double volts, String fixedDecimals) {
    var module = bench.add(SimulatedEx9017.modbus(1));
    module.setRange(range);
    module.setVoltage(0, volts);
    module.setVoltage(1, -volts);
    bench.modbus("01 04 00 00 00 02 71 CB -> 01 04 04 7F FF 80 00 B3 A0");
    module.setModbusScaling(Scaling.FIXED_DECIMALS);
    bench.modbus("01 04 00 00 00 02 71 CB -> " + fixedDecimals);
  }
}
