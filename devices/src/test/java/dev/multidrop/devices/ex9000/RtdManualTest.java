package dev.multidrop.devices.ex9000;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.BusException;
import dev.multidrop.core.Parity;
import dev.multidrop.core.RefusedException;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.devices.Ex9033P;
import dev.multidrop.devices.Quality;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.RtdModule;
import dev.multidrop.devices.SynchronizedSample;
import dev.multidrop.devices.Unit;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The example exchanges of the RTD modules' manual, by section. */
class RtdManualTest extends OnALine {
  private RtdModule.Dcon at(int address, RtdModel model) {
    return RtdModule.dcon(bus, address, model);
  }

  @Test
  void section2_1_changesTheAddress() throws BusException {
    script.expect("$012", "!01240600").expect("%0102240600", "!02");
    RtdModule.Dcon module = at(1, RtdModel.EX_9033);
    module.setAddress(2);
    assertThat(module.address()).isEqualTo(2);
  }

  @Test
  void section2_1_ttIsTheSensorOrZeroOrTheParity() throws BusException {
    script.expect("$012", "!01200600").expect("%0101280600", "!01");
    at(1, RtdModel.EX_9036).setAllSensors(RtdType.NI120_MINUS_80_TO_100);
    script.expect("$012", "!01200600").expect("%0101000680", "!01");
    at(1, RtdModel.EX_9033P).setFilter(MainsFilter.HZ_50);
    RtdModule.Dcon ex9015 = at(1, RtdModel.EX_9015);
    script.expect("$012", "!01000600").expect("%0101110600", "!01");
    ex9015.setParity(Parity.ODD);
    script.expect("$012", "!01100600").expect("%0101100603", "!01").expect("$012", "!01100603");
    ex9015.setDataFormat(DataFormat.OHMS);
    assertThat(ex9015.parity()).isEqualTo(Parity.EVEN);
  }

  @Test
  void sections2_2_and2_10_synchronizedSampling() throws BusException {
    settings("200600", "07");
    script.expect("$014", "?01").expect("#**", "");
    script.expect("$014", ">011+051.23+041.53+072.34").expect("$014", ">010+051.23+041.53+072.34");
    RtdModule.Dcon module = at(1, RtdModel.EX_9033);
    assertThat(SynchronizedSample.take(List.of(module)).get(module))
        .containsExactly(celsius(51.23), celsius(41.53), celsius(72.34));
    assertThat(module.takeHeldSample()).isEmpty();
  }

  @Test
  void section2_3_readsSixChannels() throws BusException {
    script.expect("$042", "!04200600").expect("$046", "!04FF");
    script.expect("#04", ">+051.23+041.53+072.34-023.56+100.00-051.33");
    assertThat(values(at(4, RtdModel.EX_9036).readAll()))
        .containsExactly(51.23, 41.53, 72.34, -23.56, 100.0, -51.33);
  }

  @Test
  void section2_4_readsOneChannel() throws BusException {
    script.expect("$032", "!03000600").expect("$036", "!0307");
    script.expect("$038C0", "!03C0R20").expect("$038C1", "!03C1R2A");
    script.expect("$038C2", "!03C2R21").expect("#032", ">+025.13");
    assertThat(Ex9033P.dcon(bus, 3).read(2)).isEqualTo(celsius(25.13));
    script.expect("#029", "?02");
    assertThatThrownBy(() -> Ex9033P.dcon(bus, 2).raw("#AA9")).isInstanceOf(RefusedException.class);
  }

  @Test
  void sections2_5_2_6_and2_23_zeroIs0AndSpanIs1() throws BusException {
    script.expect("~01E1", "!01").expect("$010", "!01").expect("$011", "!01");
    script.expect("~01E1", "!01").expect("$010", "?01").expect("~01E0", "!01");
    try (Calibration calibration = at(1, RtdModel.EX_9033).calibrate(0)) {
      calibration.zero();
      calibration.span();
      assertThatThrownBy(calibration::zero).isInstanceOf(RefusedException.class);
    }
    script.expect("~02E1", "!02").expect("$020", "?02").expect("$021", "?02");
    script.expect("~02E0", "!02");
    try (Calibration calibration = at(2, RtdModel.EX_9036).calibrate(0)) {
      assertThatThrownBy(calibration::zero).isInstanceOf(RefusedException.class);
      assertThatThrownBy(calibration::span).isInstanceOf(RefusedException.class);
    }
  }

  @Test
  void sections2_7_and2_8_calibrateOneChannelWithOnlyThatEnabled() throws BusException {
    script.expect("$016", "!0107").expect("$01501", "!01").expect("~01E1", "!01");
    script.expect("$010C0", "!01").expect("$011C0", "!01");
    script.expect("~01E0", "!01").expect("$01507", "!01");
    try (Calibration calibration = Ex9033P.dcon(bus, 1).calibrate(0)) {
      assertThatIllegalStateException().isThrownBy(calibration::span);
      calibration.zero();
      calibration.span();
    }
    script.expect("$026", "!0204").expect("~02E1", "!02").expect("$020C2", "?02");
    script.expect("$020C2", "!02").expect("$021C2", "?02").expect("~02E0", "!02");
    try (Calibration calibration = at(2, RtdModel.EX_9015).calibrate(2)) {
      assertThatThrownBy(calibration::zero).isInstanceOf(RefusedException.class);
      calibration.zero();
      assertThatThrownBy(calibration::span).isInstanceOf(RefusedException.class);
    }
  }

  @Test
  void section2_9_readsTheConfigurationAlsoWithChecksum() throws BusException {
    script.expect("$012", "!01200600").expect("$012B7", "!01200600AA");
    assertThat(at(1, RtdModel.EX_9033).sensor(1)).isEqualTo(RtdType.PT100_385_MINUS_100_TO_100);
    assertThat(Ex9033P.dcon(bus, 1, Checksum.ON).configuration().baudRate().bitsPerSecond())
        .isEqualTo(9600);
  }

  @Test
  void sections2_12_and2_13_setAndReadTheChannelMask() throws BusException {
    script.expect("$0152A", "!01").expect("$016", "!012A").expect("$016", "!01FF");
    at(1, RtdModel.EX_9036).setEnabledChannels(ChannelSet.of(1, 3, 5));
    assertThat(at(1, RtdModel.EX_9036).enabledChannels()).isEqualTo(ChannelSet.of(1, 3, 5));
    assertThat(at(1, RtdModel.EX_9033).enabledChannels()).isEqualTo(ChannelSet.of(0, 1, 2));
  }

  @Test
  void sections2_14_and2_15_setAndReadAChannelsType() throws BusException {
    script.expect("$017C0R20", "!01").expect("$027C5R28", "!02").expect("$037C1R40", "?03");
    script.expect("$018C0", "!01C0R20");
    Ex9033P.dcon(bus, 1).setSensor(0, RtdType.PT100_385_MINUS_100_TO_100);
    at(2, RtdModel.EX_9036P).setSensor(5, RtdType.NI120_MINUS_80_TO_100);
    assertThatThrownBy(() -> Ex9033P.dcon(bus, 3).raw("$AA7C1R40"))
        .isInstanceOf(RefusedException.class);
    assertThat(Ex9033P.dcon(bus, 1).sensor(0)).isEqualTo(RtdType.PT100_385_MINUS_100_TO_100);
  }

  @Test
  void section2_16_diagnoses() throws BusException {
    script.expect("$01B", "!0101");
    assertThat(Ex9033P.dcon(bus, 1).faultyChannels()).isEqualTo(ChannelSet.of(0));
  }

  @Test
  void sections2_17_2_18_and2_24_firmwareAndName() throws BusException {
    script.expect("$01F", "!01P1.1").expect("$01F", "!01M1.1").expect("~01O9033", "!01");
    script.expect("$01M", "!019033").expect("$03M", "!039036");
    RtdModule.Dcon module = at(1, RtdModel.EX_9033);
    assertThat(List.of(module.firmware(), module.firmware())).containsExactly("P1.1", "M1.1");
    module.setName("9033");
    assertThat(module.name()).isEqualTo("9033");
    assertThat(at(3, RtdModel.EX_9036).name()).isEqualTo("9036");
  }

  @Test
  void sections2_21_and2_22_internalAndFactoryCalibration() throws BusException {
    script.expect("$01S0", "!01").expect("$01S1", "!01");
    at(1, RtdModel.EX_9015).calibrateInternally();
    at(1, RtdModel.EX_9015).reloadFactoryCalibration();
    assertThat(sent()).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({"FULL_SCALE_COUNTS, -6.103515625", "FIXED_DECIMALS, -100"})
  void modbusMarkersAreQualitiesInBothScalings(ModbusScaling scaling, double third)
      throws BusException {
    expectRtu("01 04 00 00 00 03 B0 0B", "01 04 06 7F FF 80 00 FC 18 17 82");
    List<RtdType> sensors =
        List.of(
            RtdType.NI120_0_TO_100,
            RtdType.CU50_MINUS_50_TO_150,
            RtdType.PT100_385_MINUS_200_TO_200);
    assertThat(Ex9033P.modbus(bus, 1, sensors, scaling).readAll())
        .containsExactly(
            Reading.without(Quality.OVER_RANGE, Unit.CELSIUS),
            Reading.without(Quality.UNDER_RANGE, Unit.CELSIUS),
            celsius(third));
  }
}
