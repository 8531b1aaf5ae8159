package dev.multidrop.testkit.devices;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.testkit.devices.SimulatedEx9000.Dialect;
import dev.multidrop.testkit.devices.SimulatedEx9017.Range;
import dev.multidrop.testkit.devices.SimulatedInputModule.CalibrationStep;
import dev.multidrop.testkit.devices.SimulatedInputModule.CalibrationStep.Kind;
import dev.multidrop.testkit.devices.SimulatedInputModule.DisabledChannelFields;
import dev.multidrop.testkit.devices.SimulatedInputModule.Format;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples and tables of the EX-9017 manual, by section. */
class SimulatedEx9017ManualTest {
  private final Ex9000Bench bench = new Ex9000Bench();

  @Test
  void section1_3_theMisprintedFactoryTypeCanBeReadKeptAndReplaced() {
    bench.add(SimulatedEx9017.dcon(1)).setTypeCode(0x05);
    bench.dcon(
        """
        $012 -> !01050600
        %0102050600 -> !01
        %0202090600 -> !02
        %0202050600 -> ?02
        $022 -> !02090600
        """);
  }

  @ParameterizedTest
  @CsvSource({
    "VOLTS_10, 08, 10, +10.000, +00.000, -10.000",
    "VOLTS_5, 09, 5, +5.0000, +0.0000, -5.0000",
    "VOLTS_1, 0A, 1, +1.0000, +0.0000, -1.0000",
    "MILLIVOLTS_500, 0B, 0.5, +500.00, +000.00, -500.00",
    "MILLIVOLTS_150, 0C, 0.15, +150.00, +000.00, -150.00",
    "MILLIAMPERES_20, 0D, 2.5, +20.000, +00.000, -20.000"
  })
  void section1_9_everyRangeInEveryFormat(
      Range range, String code, double volts, String top, String zero, String bottom) {
    var module = bench.add(SimulatedEx9017.dcon(1));
    module.setRange(range);
    module.setVoltage(0, volts);
    module.setVoltage(2, -volts);
    bench.dcon("$012 -> !01" + code + "0600");
    bench.dcon("#010 -> >" + top);
    bench.dcon("#011 -> >" + zero);
    bench.dcon("#012 -> >" + bottom);
    module.setDataFormat(Format.PERCENT);
    bench.dcon(
        """
        #010 -> >+100.00
        #011 -> >+000.00
        #012 -> >-100.00
        """);
    module.setDataFormat(Format.HEX);
    bench.dcon(
        """
        #010 -> >7FFF
        #011 -> >0000
        #012 -> >8000
        """);
  }

  @Test
  void section2_1_setConfiguration() {
    bench.add(SimulatedEx9017.dcon(2));
    bench.dcon(
        """
        %0203080602 -> !02
        $022 -> silence
        $032 -> !03080602
        %0303FF0680 -> !03
        $032 -> !03080680
        """);
  }

  @Test
  void section2_2_readAllChannels() {
    var module = bench.add(SimulatedEx9017.dcon(4));
    double[] volts = {5.123, 4.153, 7.234, -2.356, 10, -5.133, 2.345, 8.234};
    for (int channel = 0; channel < 8; channel++) {
      module.setVoltage(channel, volts[channel]);
    }
    bench.dcon("#04 -> >+05.123+04.153+07.234-02.356+10.000-05.133+02.345+08.234");
  }

  @Test
  void section2_2_theOneValueRepliesNeedAModuleWithOneChannel() {
    var first = bench.add(SimulatedEx9017.dcon(1));
    var second = bench.add(SimulatedEx9017.dcon(2));
    for (var module : List.of(first, second)) {
      module.setEnabledChannels(0x01);
      module.setDisabledChannelFields(DisabledChannelFields.LEFT_OUT);
    }
    first.setVoltage(0, 2.635);
    second.setVoltage(0, 5.963);
    second.setDataFormat(Format.HEX);
    bench.dcon(
        """
        #01 -> >+02.635
        #02 -> >4C53
        """);
  }

  @Test
  void section2_3_readOneChannel() {
    bench.add(SimulatedEx9017.dcon(2));
    var module = bench.add(SimulatedEx9017.dcon(3));
    module.setRange(Range.MILLIVOLTS_150);
    module.setVoltage(2, 0.02513);
    bench.dcon(
        """
        #032 -> >+025.13
        #029 -> ?02
        #028 -> ?02
        """);
  }

  @Test
  void sections2_4_2_5_and_2_13_calibrationIsSpanOn0AndZeroOn1() {
    var module = bench.add(SimulatedEx9017.dcon(1));
    bench.add(SimulatedEx9017.dcon(2));
    bench.dcon(
        """
        $010 -> ?01
        ~01E1 -> !01
        $010 -> !01
        $011 -> !01
        $020 -> ?02
        $021 -> ?02
        """);
    assertThat(module.calibrationSteps())
        .containsExactly(new CalibrationStep(Kind.SPAN, 0), new CalibrationStep(Kind.ZERO, 0));
  }

  @Test
  void sections2_6_to_2_10_and_2_14_configurationMaskAndIdentity() {
    var module = bench.add(SimulatedEx9017.dcon(1));
    bench.dcon(
        """
        $012 -> !01080600
        $0152A -> !01
        $016 -> !012A
        $01F -> !01M6.92
        $01M -> !019017
        ~01OTANK 1 -> !01
        $01M -> !01TANK 1
        ~01O9017 -> !01
        ~01O1234567 -> ?01
        $01M -> !019017
        """);
    assertThat(module.enabledChannels()).isEqualTo(0x2A);
  }

  @Test
  void section2_11_theShortProtocolReply() {
    bench.add(SimulatedEx9017.dcon(1)).setDialects(Dialect.SHORT_PROTOCOL_REPLY);
    bench.dcon("$01P -> !010");
  }

  @Test
  void section2_12_andQuickStart_switchProtocol() {
    bench.assertSwitchesProtocol(SimulatedEx9017.modbus(1));
  }

  @Test
  void sections2_15_to_2_19_hostWatchdog() {
    bench.add(SimulatedEx9017.dcon(1));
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
  void quickStart_function04AndItsExceptions() {
    var module = bench.add(SimulatedEx9017.modbus(1));
    module.setVoltage(6, 5);
    module.setVoltage(7, -10);
    bench.modbus(
        """
        01 04 00 06 00 02 91 CA -> 01 04 04 40 00 80 00 8F 84
        01 04 00 08 00 01 B0 08 -> 01 84 02 C2 C1
        01 04 00 07 00 02 C0 0A -> 01 84 03 03 01
        01 04 00 00 00 00 F0 0A -> 01 84 03 03 01
        01 04 00 00 00 18 F0 -> 01 84 03 03 01
        01 03 00 00 00 01 84 0A -> 01 83 01 80 F0
        """);
  }
}
