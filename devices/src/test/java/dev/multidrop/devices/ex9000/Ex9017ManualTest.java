package dev.multidrop.devices.ex9000;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.multidrop.core.BusException;
import dev.multidrop.core.DamagedReplyException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.RefusedException;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.devices.Ex9017;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.Unit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The example exchanges of the EX-9017's manual, by section. */
class Ex9017ManualTest extends OnALine {
  private Ex9017.Dcon at(int address) {
    return Ex9017.dcon(bus, address);
  }

  @Test
  void section2_1_theAddressChangeIsAnsweredFromTheNewAddress() throws BusException {
    script.expect("$022", "!02080602").expect("%0203080602", "!02").expect("$03M", "!039017");
    Ex9017.Dcon module = at(2);
    module.setAddress(3);
    assertThat(module.name()).isEqualTo("9017");
    assertThat(module.watchdog().id()).isEqualTo(new DeviceId("DCON", "03"));
  }

  @Test
  void section2_2_readsAllChannels() throws BusException {
    script.expect("$042", "!04080600").expect("$046", "!04FF");
    script.expect("#04", ">+05.123+04.153+07.234-02.356+10.000-05.133+02.345+08.234");
    assertThat(values(at(4).readAll()))
        .containsExactly(5.123, 4.153, 7.234, -2.356, 10.0, -5.133, 2.345, 8.234);
  }

  @Test
  void section2_2_aOneValueReplyIsChannel0IfOnlyThatIsEnabled() throws BusException {
    script.expect("$012", "!01080600").expect("$016", "!0101").expect("#01", ">+02.635");
    assertThat(at(1).readAll()).hasSize(8).startsWith(volts(2.635));
    script.expect("$022", "!02080602").expect("$026", "!0201").expect("#02", ">4C53");
    assertThat(at(2).readAll().get(0).value()).isCloseTo(5.96283, within(1e-5));
  }

  @Test
  void section2_2_aOneValueReplyForEightChannelsIsAnError() {
    settings("080600", "FF");
    script.expect("#01", ">+02.635");
    assertThatThrownBy(at(1)::readAll)
        .isInstanceOf(DamagedReplyException.class)
        .hasMessageContaining("1 values for 8 channels");
  }

  @Test
  void section2_3_readsOneChannel() throws BusException {
    script.expect("$032", "!030B0600").expect("$036", "!03FF").expect("#032", ">+025.13");
    assertThat(at(3).read(2)).isEqualTo(Reading.of(25.13, Unit.MILLIVOLT));
  }

  @Test
  void section2_3_channel9IsRefusedHereAndByTheModule() {
    assertThatIllegalArgumentException().isThrownBy(() -> at(2).read(9));
    script.expect("#029", "?02");
    assertThatThrownBy(() -> at(2).raw("#AA9")).isInstanceOf(RefusedException.class);
  }

  @Test
  void sections2_4_2_5_and2_13_zeroIs1AndSpanIs0() throws BusException {
    script.expect("~01E1", "!01").expect("$011", "!01").expect("$010", "!01");
    script.expect("~01E0", "!01");
    try (Calibration calibration = at(1).calibrate()) {
      calibration.zero();
      calibration.span();
    }
    assertThat(sent()).hasSize(4);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void sections2_4_2_5_and2_13_stepsAreRefusedWhileLocked(int n) throws BusException {
    script.expect("~0" + n + "E1", "!0" + n);
    script.expect("$0" + n + "0", "?0" + n).expect("$0" + n + "1", "?0" + n);
    script.expect("~0" + n + "E0", "!0" + n);
    try (Calibration calibration = at(n).calibrate()) {
      assertThatThrownBy(calibration::span).hasMessageContaining("calibration is not enabled");
      assertThatThrownBy(calibration::zero).isInstanceOf(RefusedException.class);
    }
  }

  @Test
  void section2_6_readsTheConfiguration() throws BusException {
    script.whenever("$012", "!01080600");
    assertThat(at(1).configuration())
        .isEqualTo(new ModuleConfiguration(1, 0x08, BaudRate.BAUD_9600, Checksum.OFF));
    assertThat(at(1).range()).isEqualTo(InputRange.VOLTS_10);
    assertThat(at(1).dataFormat()).isEqualTo(DataFormat.ENGINEERING);
    assertThat(at(1).filter()).isEqualTo(MainsFilter.HZ_60);
    assertThat(at(1).isFastMode()).isFalse();
  }

  @Test
  void sections2_7_and2_8_setAndReadTheChannelMask() throws BusException {
    script.expect("$0152A", "!01").expect("$016", "!012A");
    at(1).setEnabledChannels(ChannelSet.of(1, 3, 5));
    assertThat(at(1).enabledChannels().toList()).containsExactly(1, 3, 5);
  }

  @Test
  void sections2_9_2_10_and2_14_firmwareAndName() throws BusException {
    script.expect("$01F", "!01M6.92").expect("$01M", "!019017").expect("~01O9017", "!01");
    assertThat(at(1).firmware()).isEqualTo("M6.92");
    assertThat(at(1).name()).isEqualTo("9017");
    at(1).setName("9017");
  }

  @Test
  void sections2_11_2_12_andQuickStart_protocol() throws BusException {
    script.expect("$01P", "!010").expect("$01P1", "!01").expect("$01P", "!011");
    script.expect("$00P0", "!00");
    assertThat(at(1).protocol()).isEqualTo(Protocol.DCON);
    at(1).setProtocol(Protocol.MODBUS_RTU);
    assertThat(at(1).protocol()).isEqualTo(Protocol.MODBUS_RTU);
    at(0).setProtocol(Protocol.DCON);
  }

  @Test
  void modbusFunction04ReadsOneOrAllChannels() throws BusException {
    expectRtu("01 04 00 07 00 01 80 0B", "01 04 02 20 30 A0 E4");
    expectRtu(
        "01 04 00 00 00 08 F1 CC",
        "01 04 10 7F FF 80 00 40 00 C0 00 00 00 20 00 E0 00 10 00 32 5F");
    assertThat(Ex9017.modbus(bus, 1, InputRange.VOLTS_10, ModbusScaling.FIXED_DECIMALS).read(7))
        .isEqualTo(volts(8.24));
    Ex9017 counts = Ex9017.modbus(bus, 1, InputRange.VOLTS_10, ModbusScaling.FULL_SCALE_COUNTS);
    assertThat(values(counts.readAll())).containsExactly(10, -10, 5, -5, 0, 2.5, -2.5, 1.25);
  }
}
