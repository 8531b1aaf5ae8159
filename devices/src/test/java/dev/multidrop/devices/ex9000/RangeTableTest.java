package dev.multidrop.devices.ex9000;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.multidrop.core.BusException;
import dev.multidrop.devices.DconAnalogInputs;
import dev.multidrop.devices.Ex9017;
import dev.multidrop.devices.Ex9033P;
import dev.multidrop.devices.Quality;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.RtdModule;
import dev.multidrop.devices.Unit;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.RegisterMapDevice;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Both ends of each row of the manuals' tables, with two misprints put right (types 21, 24). */
class RangeTableTest extends OnALine {
  @ParameterizedTest
  @CsvSource({
    "VOLTS_10, 08, VOLT, 10, 10.000, 10000",
    "VOLTS_5, 09, VOLT, 5, 5.0000, 5000",
    "VOLTS_1, 0A, VOLT, 1, 1.0000, 10000",
    "MILLIVOLTS_500, 0B, MILLIVOLT, 500, 500.00, 5000",
    "MILLIVOLTS_150, 0C, MILLIVOLT, 150, 150.00, 15000",
    "MILLIAMPERES_20, 0D, MILLIAMPERE, 20, 20.000, 20000"
  })
  void anInputRangeDecodesInEveryFormat(
      InputRange range, String type, Unit unit, double fullScale, String digits, int register)
      throws BusException {
    Reading[] ends = {
      Reading.of(fullScale, unit), Reading.of(-fullScale, unit), Reading.of(0, unit)
    };
    Ex9017.Dcon inputs = Ex9017.dcon(bus, 1);
    String zero = digits.replaceAll("[1-9]", "0");
    assertThat(read(inputs, type + "0600", "+" + digits, "-" + digits, "+" + zero))
        .containsExactly(ends);
    assertThat(read(inputs, type + "0601", "+100.00", "-100.00", "+000.00")).containsExactly(ends);
    assertThat(read(inputs, type + "0602", "7FFF", "8000", "0000")).containsExactly(ends);
    assertThat(inputs.range()).isEqualTo(range);

    holdRegisters(0x7FFF, -0x8000, 0, register, -register, 0, 0, 0);
    assertThat(Ex9017.modbus(bus, 2, range, ModbusScaling.FULL_SCALE_COUNTS).readAll())
        .startsWith(ends);
    Ex9017 decimals = Ex9017.modbus(bus, 2, range, ModbusScaling.FIXED_DECIMALS);
    assertThat(List.of(decimals.read(3), decimals.read(4), decimals.read(5))).containsExactly(ends);
  }

  @ParameterizedTest
  @CsvSource({
    "PT100_385_MINUS_100_TO_100,20,+100.00,-100.00,+100.00,-100.00,7FFF,8000,+138.50,+060.60",
    "PT100_385_0_TO_100,21,+100.00,+000.00,+100.00,+000.00,7FFF,0000,+138.50,+100.00",
    "PT100_385_0_TO_200,22,+200.00,+000.00,+100.00,+000.00,7FFF,0000,+175.84,+100.00",
    "PT100_385_0_TO_600,23,+600.00,+000.00,+100.00,+000.00,7FFF,0000,+313.59,+100.00",
    "PT100_3916_MINUS_100_TO_100,24,+100.00,-100.00,+100.00,-100.00,7FFF,8000,+139.16,+060.60",
    "PT100_3916_0_TO_100,25,+100.00,+000.00,+100.00,+000.00,7FFF,0000,+139.16,+100.00",
    "PT100_3916_0_TO_200,26,+200.00,+000.00,+100.00,+000.00,7FFF,0000,+177.14,+100.00",
    "PT100_3916_0_TO_600,27,+600.00,+000.00,+100.00,+000.00,7FFF,0000,+317.28,+100.00",
    "NI120_MINUS_80_TO_100,28,+100.00,-080.00,+100.00,-080.00,7FFF,999A,+200.64,+066.60",
    "NI120_0_TO_100,29,+100.00,+000.00,+100.00,+000.00,7FFF,0000,+200.64,+120.60",
    "PT1000_385_MINUS_200_TO_600,2A,+600.00,-200.00,+100.00,-033.33,7FFF,D556,+3137.1,+0185.2",
    "CU100_421_MINUS_20_TO_150,2B,+150.00,-020.00,+100.00,-013.33,7FFF,EEEE,+163.17,+091.56",
    "CU100_427_0_TO_200,2C,+200.00,+000.00,+100.00,+000.00,7FFF,0000,+167.75,+090.34",
    "CU1000_421_MINUS_20_TO_150,2D,+150.00,-020.00,+100.00,-013.33,7FFF,EEEE,+1631.7,+0915.6",
    "PT100_385_MINUS_200_TO_200,2E,+200.00,-200.00,+100.00,-100.00,7FFF,8000,+175.84,+018.49",
    "PT100_3916_MINUS_200_TO_200,2F,+200.00,-200.00,+100.00,-100.00,7FFF,8000,+177.14,+017.14",
    "PT100_385_MINUS_200_TO_600,80,+600.00,-200.00,+100.00,-033.33,7FFF,D556,+313.59,+018.49",
    "PT100_3916_MINUS_200_TO_600,81,+600.00,-200.00,+100.00,-033.33,7FFF,D556,+317.28,+017.14",
    "CU50_MINUS_50_TO_150,82,+150.00,-050.00,+100.00,-033.33,7FFF,D556,+082.13,+039.24",
    "NI100_MINUS_60_TO_180,83,+180.00,-060.00,+100.00,-033.33,7FFF,D556,+223.10,+069.50"
  })
  void aSensorTypeDecodesInEveryFormat(
      RtdType sensor,
      String type,
      String top,
      String bottom,
      String topPercent,
      String bottomPercent,
      String topHex,
      String bottomHex,
      String topOhms,
      String bottomOhms)
      throws BusException {
    double max = Double.parseDouble(top);
    double min = Double.parseDouble(bottom);
    double count = max / 32_768;
    RtdModule.Dcon rtd = RtdModule.dcon(bus, 1, RtdModel.EX_9033);
    assertThat(read(rtd, type + "0600", top, bottom)).containsExactly(celsius(max), celsius(min));
    assertThat(values(read(rtd, type + "0601", topPercent, bottomPercent)))
        .containsExactly(new double[] {max, min}, within(max / 10_000));
    assertThat(read(rtd, type + "0603", topOhms, bottomOhms))
        .containsExactly(
            Reading.of(Double.parseDouble(topOhms), Unit.OHM),
            Reading.of(Double.parseDouble(bottomOhms), Unit.OHM));

    // 7FFF and 8000 are also the markers, so the last temperatures are one count inside them.
    boolean bottomIsMarker = bottomHex.equals("8000");
    List<Reading> hex = read(rtd, type + "0602", topHex, "7FFE", bottomHex, "8000");
    assertThat(hex.get(0).quality()).isEqualTo(Quality.OVER_RANGE);
    assertThat(hex.get(1).value()).isCloseTo(max - 2 * count, within(1e-9));
    assertThat(hex.get(3).quality()).isEqualTo(Quality.UNDER_RANGE);
    Reading lowest = bottomIsMarker ? read(rtd, type + "0602", "8001").get(0) : hex.get(2);
    assertThat(lowest.value()).isCloseTo(min, within(count * 1.000_001));

    assertThat(rtd.sensor(0)).isEqualTo(sensor);
    assertThat(List.of(sensor.min(), sensor.max(), sensor.minOhms(), sensor.maxOhms()))
        .containsExactly(min, max, Double.valueOf(bottomOhms), Double.valueOf(topOhms));
    assertThat(sensor.spanCalibrationOhms())
        .isEqualTo(Set.of("2A", "2D").contains(type) ? 3000 : 320);

    holdRegisters((int) (max * 10), (int) (min * 10), 0);
    assertThat(Ex9033P.modbus(bus, 2, sensor, ModbusScaling.FIXED_DECIMALS).readAll())
        .startsWith(celsius(max), celsius(min));
  }

  private List<Reading> read(DconAnalogInputs module, String configuration, String... fields)
      throws BusException {
    settings(configuration, "FF");
    module.refresh();
    List<Reading> readings = new ArrayList<>();
    for (String field : fields) {
      script.expect("#010", ">" + field);
      readings.add(module.read(0));
    }
    return readings;
  }

  private void holdRegisters(int... values) {
    line.add(new RegisterMapDevice(2)).setInputRegisters(0, Registers.of(values));
  }
}
