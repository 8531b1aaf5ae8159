package dev.multidrop.testkit.devices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.multidrop.core.Bytes;
import dev.multidrop.testkit.devices.SimulatedEx9000.Dialect;
import dev.multidrop.testkit.devices.SimulatedInputModule.CalibrationStep;
import dev.multidrop.testkit.devices.SimulatedInputModule.CalibrationStep.Kind;
import dev.multidrop.testkit.devices.SimulatedInputModule.Format;
import dev.multidrop.testkit.devices.SimulatedInputModule.Scaling;
import dev.multidrop.testkit.devices.SimulatedRtdModule.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples and tables of the EX-9033, 9036 and 9015 manual, by section. */
class SimulatedRtdModuleManualTest {
  private final Ex9000Bench bench = new Ex9000Bench();

  private SimulatedRtdModule add(Model model, int address, double... celsius) {
    var module = bench.add(SimulatedRtdModule.dcon(model, address));
    for (int channel = 0; channel < celsius.length; channel++) {
      module.setTemperature(channel, celsius[channel]);
    }
    return module;
  }

  /** Corrected: the bottom of type 21 in percent and of type 24 in °C, and EEEE for EEEF. */
  @ParameterizedTest
  @CsvSource({
    "20, 100, -100, +100.00, -100.00, +100.00, -100.00, 7FFF, 8000, +138.50, +060.60",
    "21, 100, 0, +100.00, +000.00, +100.00, +000.00, 7FFF, 0000, +138.50, +100.00",
    "22, 200, 0, +200.00, +000.00, +100.00, +000.00, 7FFF, 0000, +175.84, +100.00",
    "23, 600, 0, +600.00, +000.00, +100.00, +000.00, 7FFF, 0000, +313.59, +100.00",
    "24, 100, -100, +100.00, -100.00, +100.00, -100.00, 7FFF, 8000, +139.16, +060.60",
    "25, 100, 0, +100.00, +000.00, +100.00, +000.00, 7FFF, 0000, +139.16, +100.00",
    "26, 200, 0, +200.00, +000.00, +100.00, +000.00, 7FFF, 0000, +177.14, +100.00",
    "27, 600, 0, +600.00, +000.00, +100.00, +000.00, 7FFF, 0000, +317.28, +100.00",
    "28, 100, -80, +100.00, -080.00, +100.00, -080.00, 7FFF, 999A, +200.64, +066.60",
    "29, 100, 0, +100.00, +000.00, +100.00, +000.00, 7FFF, 0000, +200.64, +120.60",
    "2A, 600, -200, +600.00, -200.00, +100.00, -033.33, 7FFF, D556, +3137.1, +0185.2",
    "2B, 150, -20, +150.00, -020.00, +100.00, -013.33, 7FFF, EEEF, +163.17, +091.56",
    "2C, 200, 0, +200.00, +000.00, +100.00, +000.00, 7FFF, 0000, +167.75, +090.34",
    "2D, 150, -20, +150.00, -020.00, +100.00, -013.33, 7FFF, EEEF, +1631.7, +0915.6",
    "2E, 200, -200, +200.00, -200.00, +100.00, -100.00, 7FFF, 8000, +175.84, +018.49",
    "2F, 200, -200, +200.00, -200.00, +100.00, -100.00, 7FFF, 8000, +177.14, +017.14",
    "80, 600, -200, +600.00, -200.00, +100.00, -033.33, 7FFF, D556, +313.59, +018.49",
    "81, 600, -200, +600.00, -200.00, +100.00, -033.33, 7FFF, D556, +317.28, +017.14",
    "82, 150, -50, +150.00, -050.00, +100.00, -033.33, 7FFF, D556, +082.13, +039.24",
    "83, 180, -60, +180.00, -060.00, +100.00, -033.33, 7FFF, D556, +223.10, +069.50"
  })
  void section1_5_bothEndsOfEverySensorTypeInEveryFormat(
      String code,
      double top,
      double bottom,
      String topCelsius,
      String bottomCelsius,
      String topPercent,
      String bottomPercent,
      String topHex,
      String bottomHex,
      String topOhms,
      String bottomOhms) {
    var module = add(Model.EX_9033, 1, top, bottom, top + 0.01);
    bench.dcon("%0101" + code + "0600 -> !01");
    assertThat(module.sensor(2).name())
        .endsWith(("_" + (int) bottom + "_TO_" + (int) top).replace("-", "MINUS_"));
    bench.dcon("#01 -> >" + topCelsius + bottomCelsius + "+9999.9");
    module.setDataFormat(Format.PERCENT);
    bench.dcon("#01 -> >" + topPercent + bottomPercent + "+999.99");
    module.setTemperature(2, bottom - 0.01);
    module.setDataFormat(Format.HEX);
    bench.dcon("#01 -> >" + topHex + bottomHex + "8000");
    module.setDataFormat(Format.OHMS);
    assertOhms("#010", topOhms, 0.2);
    // Type 24 is printed with the 60.60 of type 20, where its own curve has 59.59.
    assertOhms("#011", bottomOhms, code.equals("24") ? 1.7 : 0.6);
  }

  private void assertOhms(String command, String printed, double percent) {
    String field = bench.send(Bytes.ascii(command + '\r')).toText().substring(1).trim();
    assertThat(field.replaceAll("[0-9]", "0")).isEqualTo(printed.replaceAll("[0-9]", "0"));
    assertThat(Double.parseDouble(field))
        .isCloseTo(Double.parseDouble(printed), withinPercentage(percent));
  }

  @ParameterizedTest
  @CsvSource({
    "ENGINEERING, +9999.9-9999.9+9999.9",
    "PERCENT, +999.99-999.99+999.99",
    "HEX, 7FFF80007FFF",
    "OHMS, +9999.9-9999.9+9999.9"
  })
  void section1_5_overRangeUnderRangeAndOpenWire(Format format, String fields) {
    var module = add(Model.EX_9033P, 1, 101, -101, 20);
    module.setDataFormat(format);
    module.openWire(2);
    bench.dcon("#01 -> >" + fields);
  }

  @Test
  void section2_1_setConfiguration() {
    add(Model.EX_9033, 1);
    bench.dcon(
        """
        %0102240600 -> !02
        $022 -> !02240600
        %0202300600 -> ?02
        """);
  }

  @Test
  void section2_1_theTypeCodeOfAPModelIsFixed() {
    add(Model.EX_9036P, 1);
    bench.dcon(
        """
        $012 -> !01000600
        %0101200600 -> ?01
        %0101100600 -> ?01
        %0101000603 -> !01
        $012 -> !01000603
        """);
  }

  @Test
  void sections2_2_and_2_10_synchronizedSampling() {
    var module = add(Model.EX_9033, 1, 51.23, 41.53, 72.34);
    bench.dcon(
        """
        $014 -> ?01
        #** -> silence
        """);
    module.setTemperature(0, 0);
    bench.dcon(
        """
        $014 -> >011+051.23+041.53+072.34
        $014 -> >010+051.23+041.53+072.34
        """);
  }

  @Test
  void sections2_3_and_2_4_readInputs() {
    add(Model.EX_9036, 4, 51.23, 41.53, 72.34, -23.56, 100, -51.33);
    add(Model.EX_9033, 3, 0, 0, 25.13);
    add(Model.EX_9036, 2);
    bench.dcon(
        """
        #04 -> >+051.23+041.53+072.34-023.56+100.00-051.33
        #032 -> >+025.13
        #033 -> ?03
        #029 -> ?02
        """);
  }

  @Test
  void sections2_5_2_6_and_2_23_calibrationIsZeroOn0AndSpanOn1() {
    var module = add(Model.EX_9033, 1);
    add(Model.EX_9036, 2);
    bench.dcon(
        """
        $010 -> ?01
        ~01E1 -> !01
        $010 -> !01
        $011 -> !01
        $020 -> ?02
        $021 -> ?02
        $010C0 -> silence
        """);
    assertThat(module.calibrationSteps())
        .containsExactly(new CalibrationStep(Kind.ZERO, 0), new CalibrationStep(Kind.SPAN, 0));
  }

  @Test
  void sections2_7_and_2_8_calibrationOfOneChannel() {
    var module = add(Model.EX_9033P, 1);
    add(Model.EX_9015, 2);
    bench.dcon(
        """
        ~01E1 -> !01
        $010C0 -> !01
        $011C0 -> !01
        $010C2 -> !01
        $010C3 -> ?01
        $010 -> silence
        $020C2 -> ?02
        $021C2 -> ?02
        """);
    assertThat(module.calibrationSteps())
        .containsExactly(
            new CalibrationStep(Kind.ZERO, 0),
            new CalibrationStep(Kind.SPAN, 0),
            new CalibrationStep(Kind.ZERO, 2));
  }

  @Test
  void sections2_9_and_2_11_to_2_13_configurationResetStatusAndMask() {
    add(Model.EX_9036, 1);
    bench.dcon(
        """
        $012 -> !01200600
        $015 -> !011
        $015 -> !010
        $0152A -> !01
        $016 -> !012A
        $015FF -> !01
        $016 -> !013F
        """);
  }

  @Test
  void sections2_14_and_2_15_sensorTypeOfOneChannel() {
    add(Model.EX_9033P, 1);
    add(Model.EX_9036P, 2);
    add(Model.EX_9015, 3);
    add(Model.EX_9033, 4);
    bench.dcon(
        """
        $017C0R20 -> !01
        $027C5R28 -> !02
        $037C1R40 -> ?03
        $018C0 -> !01C0R20
        $028C5 -> !02C5R28
        $028C4 -> !02C4R20
        $017C3R20 -> ?01
        $018C3 -> ?01
        $047C0R20 -> silence
        $048C0 -> silence
        """);
  }

  @Test
  void section2_16_diagnosisFlagsOnlyEnabledChannels() {
    var module = add(Model.EX_9036, 1);
    module.openWire(0);
    bench.dcon("$01B -> !0101");
    module.setTemperature(2, 150);
    module.setTemperature(5, -150);
    bench.dcon(
        """
        $01B -> !0125
        $0153E -> !01
        $01B -> !0124
        """);
  }

  @Test
  void sections2_17_2_18_and_2_24_identity() {
    var module = add(Model.EX_9033, 1);
    add(Model.EX_9036, 3);
    bench.dcon(
        """
        $01F -> !01P1.1
        $01M -> !019033
        $03M -> !039036
        """);
    module.setFirmware("M1.1");
    module.setName("OVEN");
    // The manual prints a zero for the letter O.
    bench.dcon(
        """
        $01F -> !01M1.1
        $01M -> !01OVEN
        ~01O9033 -> !01
        $01M -> !019033
        """);
  }

  @Test
  void sections2_19_2_20_andQuickStart_switchProtocol() {
    bench.assertSwitchesProtocol(SimulatedEx9033P.modbus(1));
  }

  @Test
  void sections2_21_and_2_22_internalCalibrationAndFactoryReload() {
    var module = add(Model.EX_9015, 1);
    add(Model.EX_9036P, 2);
    bench.dcon(
        """
        $01S0 -> !01
        $01S1 -> !01
        $01S2 -> ?01
        $02S0 -> silence
        """);
    assertThat(module.calibrationSteps())
        .extracting(CalibrationStep::kind)
        .containsExactly(Kind.INTERNAL, Kind.FACTORY_RELOAD);
  }

  @Test
  void sections2_25_to_2_29_hostWatchdog() {
    add(Model.EX_9033, 1);
    bench.dcon(
        """
        ~010 -> !0100
        ~013164 -> !01
        ~012 -> !01164
        ~** -> silence
        """);
    bench.advanceMillis(10_000);
    bench.dcon(
        """
        ~010 -> !0104
        ~012 -> !01064
        ~011 -> !01
        ~010 -> !0100
        """);
  }

  @Test
  void section2_26_theStatusShowsThatTheWatchdogIsEnabled() {
    var module = add(Model.EX_9033, 1);
    bench.dcon(
        """
        ~01310A -> !01
        ~010 -> !0110
        """);
    bench.advanceMillis(1000);
    bench.dcon(
        """
        ~01310A -> !01
        ~010 -> !0114
        """);
    module.setDialects(Dialect.WATCHDOG_ENABLED_IN_BIT_7);
    bench.dcon("~010 -> !0184");
  }

  @Test
  void quickStart_function04WithMarkersAndExceptions() {
    var module = bench.add(SimulatedEx9033P.modbus(1));
    bench.add(SimulatedRtdModule.modbus(Model.EX_9015, 2));
    module.setTemperature(0, -25);
    module.setTemperature(1, 101);
    module.setTemperature(2, -101);
    bench.modbus(
        """
        01 04 00 00 00 03 B0 0B -> 01 04 06 E0 00 7F FF 80 00 3E D7
        01 04 00 03 00 01 C1 CA -> 01 84 02 C2 C1
        01 04 00 01 00 03 E1 CB -> 01 84 03 03 01
        02 04 00 05 00 01 21 F8 -> 02 04 02 00 00 FD 30
        02 04 00 06 00 01 D1 F8 -> 02 84 02 32 C1
        """);
    module.setModbusScaling(Scaling.FIXED_DECIMALS);
    bench.modbus("01 04 00 00 00 03 B0 0B -> 01 04 06 FF 06 7F FF 80 00 B4 B8");
  }
}
