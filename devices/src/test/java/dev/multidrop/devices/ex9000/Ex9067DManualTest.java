package dev.multidrop.devices.ex9000;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.BusException;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.core.OutputIgnoredException;
import dev.multidrop.core.RefusedException;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.HostWatchdog;
import dev.multidrop.devices.SynchronizedSample;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The example exchanges of the relay modules' manual, by section, and its Modbus tables. */
class Ex9067DManualTest extends OnALine {
  private static final String READ_OUTPUTS = "01 01 00 00 00 07 7D C8";
  private static final String RELAY_0_ON = "01 05 00 00 FF 00 8C 3A";
  private static final ChannelSet FIRST_FOUR = ChannelSet.of(0, 1, 2, 3);

  private Ex9067D.Dcon relays;
  private Ex9067D.Modbus unit1;

  @BeforeEach
  void createFacades() {
    relays = Ex9067D.dcon(bus, 1);
    unit1 = Ex9067D.modbus(bus, 1);
  }

  @Test
  void sections2_1_and2_4_configuration() throws BusException {
    script.whenever("$012", "!01400600").expect("%0102400600", "!02");
    assertThat(relays.configuration())
        .isEqualTo(new ModuleConfiguration(1, 0x40, BaudRate.BAUD_9600, Checksum.OFF));
    relays.setAddress(2);
    assertThat(relays.address()).isEqualTo(2);
  }

  @Test
  void sections2_2_and2_5_synchronizedSampling() throws BusException {
    script.expect("$014", "?01").expect("#**", "").expect("$014", "!10F0000");
    assertThat(SynchronizedSample.take(List.of(relays)).get(relays)).isEqualTo(FIRST_FOUR);
    script.expect("$014", "!00F0000").expect("#**", "").expect("$014", "!1070000");
    assertThat(SynchronizedSample.take(List.of(relays)).get(relays).mask()).isEqualTo(0x07);
  }

  @Test
  void section2_3_anOutputIsDoneOrIgnoredOrRefused() throws BusException {
    script.expect("#021001", ">").expect("#021001", "!").expect("#021600", "?");
    Ex9067D second = Ex9067D.dcon(bus, 2);
    second.set(0, true);
    assertThatThrownBy(() -> second.set(0, true))
        .isInstanceOf(OutputIgnoredException.class)
        .hasMessageContaining("clearTrip()");
    assertThatThrownBy(() -> second.set(6, false)).isInstanceOf(RefusedException.class);
  }

  @Test
  void sections2_7_and2_10_theStatusReplyHasNoAddress() throws BusException {
    script.whenever("$016", "!0F0000").expect("@01", ">0F00");
    assertThat(relays.readAll()).isEqualTo(FIRST_FOUR);
    assertThat(List.of(relays.isOn(3), relays.isOn(4))).containsExactly(true, false);
    assertThat(relays.raw("@AA")).isEqualTo(">0F00");
  }

  @Test
  void sections2_8_2_9_and2_12_firmwareAndName() throws BusException {
    script.expect("$01F", "!01D03.11").expect("$01M", "!019067");
    script.expect("~01O9067D-M", "!01").expect("$01M", "!019067D-M");
    assertThat(relays.firmware()).isEqualTo("D03.11");
    assertThat(relays.name()).isEqualTo("9067");
    relays.setName("9067D-M");
    assertThat(relays.name()).isEqualTo("9067D-M");
  }

  @Test
  void section2_11_setsAllWithTwoDigits() throws BusException {
    script.expect("@010F", ">").expect("@010F", "!");
    relays.setAll(FIRST_FOUR);
    assertThatThrownBy(() -> relays.setAll(FIRST_FOUR)).isInstanceOf(OutputIgnoredException.class);
  }

  @Test
  void section2_20_storedValuesInTheShortFormMaskedToSevenBits() throws BusException {
    script.expect("@0100", ">").expect("~015S", "!01").expect("@017F", ">").expect("~015P", "!01");
    script.expect("~014S", "!0100").expect("~014P", "!01FF");
    relays.setAll(ChannelSet.NONE);
    relays.captureSafeValue();
    relays.setAll(new ChannelSet(0x7F));
    relays.capturePowerOnValue();
    assertThat(relays.safeValue()).isEqualTo(ChannelSet.NONE);
    assertThat(relays.powerOnValue().mask()).isEqualTo(0x7F);
  }

  @Test
  void section2_21_storedValuesInTheLongForm() throws BusException {
    script.expect("@0107", ">").expect("~015P", "!01").expect("@0101", ">").expect("~015S", "!01");
    script.expect("~014P", "!010700").expect("~014S", "!010100");
    relays.setAll(ChannelSet.of(0, 1, 2));
    relays.capturePowerOnValue();
    relays.setAll(ChannelSet.of(0));
    relays.captureSafeValue();
    assertThat(relays.powerOnValue()).isEqualTo(ChannelSet.of(0, 1, 2));
    assertThat(relays.safeValue()).isEqualTo(ChannelSet.of(0));
  }

  @Test
  void modbusWritesAreReadBack() throws BusException {
    expectRtu(RELAY_0_ON, RELAY_0_ON);
    expectRtu(READ_OUTPUTS, "01 01 01 41 91 B8");
    unit1.set(0, true);
    expectRtu("01 0F 00 00 00 07 01 0F 8E 92", "01 0F 00 00 00 07 14 09");
    expectRtu(READ_OUTPUTS, "01 01 01 0F 11 8C");
    unit1.setAll(FIRST_FOUR);
    expectRtu("01 0F 00 80 00 07 01 01 0E 88", "01 0F 00 80 00 07 15 E1");
    expectRtu("01 01 00 80 00 07 7C 20", "01 01 01 01 90 48");
    unit1.setSafeValue(ChannelSet.of(0));
    expectRtu("01 0F 00 A0 00 07 01 40 4F 7F", "01 0F 00 A0 00 07 14 2B");
    expectRtu("01 01 00 A0 00 07 7D EA", "01 01 01 40 50 78");
    unit1.setPowerOnValue(ChannelSet.of(6));
    expectRtu(RELAY_0_ON, RELAY_0_ON);
    unit1.withoutReadBack().set(0, true);
    assertThat(line.traffic().requests()).hasSize(9);
  }

  @Test
  void aReadBackThatFailsLeavesTheOutcomeUnknown() {
    expectRtu(RELAY_0_ON, RELAY_0_ON);
    assertThatExceptionOfType(NoReplyException.class)
        .isThrownBy(() -> unit1.set(0, true))
        .matches(BusException::outcomeUnknown)
        .withMessageContaining("outcome is unknown");
  }

  @Test
  void modbusWatchdog() throws BusException {
    HostWatchdog watchdog = unit1.watchdog();
    expectRtu("01 06 01 E8 00 64 09 E9", "01 06 01 E8 00 64 09 E9");
    expectRtu("01 05 01 04 FF 00 CC 07", "01 05 01 04 FF 00 CC 07");
    watchdog.arm(Duration.ofSeconds(10));
    expectRtu("01 03 30 38 00 00 CB 07", "");
    watchdog.feed();
    expectRtu("01 03 01 E8 00 01 05 C2", "01 03 02 00 64 B9 AF");
    expectRtu("01 01 01 04 00 01 BD F7", "01 01 01 00 51 88");
    expectRtu("01 01 01 0D 00 01 6D F5", "01 01 01 01 90 48");
    assertThat(watchdog.status())
        .isEqualTo(new HostWatchdog.Status(false, true, Duration.ofSeconds(10)));
    expectRtu("01 05 01 0D FF 00 1C 05", "01 05 01 0D FF 00 1C 05");
    watchdog.clearTrip();
    expectRtu("01 05 01 04 00 00 8D F7", "01 05 01 04 00 00 8D F7");
    watchdog.disarm();
    expectRtu("01 03 01 EB 00 01 F5 C2", "01 03 02 00 03 F8 45");
    assertThat(unit1.tripCount()).isEqualTo(3);
    expectRtu("01 06 01 EB 00 00 F8 02", "01 06 01 EB 00 00 F8 02");
    unit1.resetTripCount();
  }
}
