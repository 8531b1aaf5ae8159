package dev.multidrop.testkit.devices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.Parity;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconConfiguration;
import dev.multidrop.testkit.devices.SimulatedEx9000.Dialect;
import dev.multidrop.testkit.devices.SimulatedEx9000.State;
import dev.multidrop.testkit.devices.SimulatedInputModule.Format;
import dev.multidrop.testkit.devices.SimulatedRtdModule.Model;
import dev.multidrop.testkit.devices.SimulatedRtdModule.Sensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When a module listens, and what it keeps. */
class SimulatedEx9000SettingsTest {
  private final Ex9000Bench bench = new Ex9000Bench();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$0B2",
        "$0a2",
        "$0Am",
        "$0A5ff",
        "$0A22",
        "$0A",
        "$0AZ",
        "$0A2C7",
        "%0A0A0806",
        "~0AO",
        "!0A2",
        "$**2",
        "#0AG"
      })
  void aWrongAddressOrBadSyntaxGetsSilence(String command) {
    bench.add(SimulatedEx9017.dcon(0x0A));
    bench.dcon(command + " -> silence");
    bench.dcon("$0A2 -> !0A080600");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%0102080700",
        "%0102080640",
        "%0102080B00",
        "%01020E0600",
        "%0102080603",
        "$01P1",
        "~01E2",
        "~013100",
        "~013264"
      })
  void aRefusedCommandChangesNothing(String command) {
    var module = bench.add(SimulatedEx9017.dcon(1));
    State before = module.state();
    bench.dcon(command + " -> ?01");
    assertThat(module.state()).isEqualTo(before);
  }

  @Test
  void withChecksumOnlyARightUpperCaseOneIsAnswered() {
    bench.add(SimulatedRtdModule.dcon(Model.EX_9033, 1, Checksum.ON));
    bench.dcon(
        """
        $012B7 -> !01200640AE
        $012 -> silence
        $012B8 -> silence
        $012b7 -> silence
        #01 -> silence
        """);
  }

  @Test
  void aBroadcastReachesOnlyModulesWithItsChecksumSetting() {
    bench.add(SimulatedEx9067D.dcon(1));
    bench.add(SimulatedEx9067D.dcon(2, Checksum.ON));
    bench.dcon(
        """
        #**77 -> silence
        $014 -> ?01
        $024BA -> !100000072
        #** -> silence
        $014 -> !1000000
        $024BA -> !000000071
        """);
  }

  @Test
  void aModuleHearsOnlyItsOwnProtocolAndASoundCrc() {
    bench.add(SimulatedEx9017.dcon(1));
    // Unit 0x24 is the character that starts a DCON command.
    bench.add(SimulatedEx9017.modbus(0x24));
    bench.dcon("$242 -> silence");
    bench.modbus(
        """
        01 04 00 00 00 01 31 CA -> silence
        24 04 00 00 00 01 00 00 -> silence
        00 04 00 00 00 01 30 1B -> silence
        24 04 00 00 00 01 36 FF -> 24 04 02 00 00 F4 F7
        """);
  }

  @Test
  void aModuleTakesItsLinesBaudRateUnlessItHasOne() {
    var fast = new Ex9000Bench(LineSettings.of(38400));
    fast.add(SimulatedEx9017.dcon(1));
    var slow = SimulatedEx9017.dcon(2);
    slow.setBaudRate(1200);
    fast.add(slow);
    fast.dcon(
        """
        $012 -> !01080800
        $022 -> silence
        """);
    fast.at(LineSettings.of(1200))
        .dcon(
            """
        $012 -> silence
        $022 -> !02080300
        """);
  }

  @Test
  void theInitSwitchCountsOnlyAtPowerOn() {
    var module = bench.add(SimulatedEx9017.dcon(5));
    module.setInitSwitch(true);
    bench.dcon(
        """
        $002 -> silence
        %0505080700 -> ?05
        """);
    module.powerCycle();
    module.setInitSwitch(false);
    bench.dcon(
        """
        $052 -> silence
        $002 -> !05080600
        """);
    module.setDialects(Dialect.INIT_REPLY_FROM_00);
    bench.dcon("$002 -> !00080600");
  }

  @Test
  void initModeRecoversAForgottenConfiguration() {
    var module = bench.add(SimulatedEx9067D.dcon(0x7E, Checksum.ON));
    module.setBaudRate(57600);
    module.setInitSwitch(true);
    module.powerCycle();
    bench.dcon(
        """
        $002 -> !7E400940
        %0001400B00 -> ?00
        %0001400600 -> !01
        $012 -> silence
        $002 -> !01400600
        """);
    module.setInitSwitch(false);
    module.powerCycle();
    bench.dcon(
        """
        $002 -> silence
        $012 -> !01400600
        """);
  }

  @Test
  void baudRateAndChecksumWaitForTheNextPowerOn() {
    var module = bench.add(SimulatedEx9017.dcon(1));
    var faster = bench.at(LineSettings.of(19200));
    module.setInitSwitch(true);
    module.powerCycle();
    bench.dcon(
        """
        %0002080740 -> !00
        $00M -> !009017
        """);
    faster.dcon("$02MD3 -> silence");
    assertThat(module.configuration()).isEqualTo(new DconConfiguration(2, 0x08, 0x07, 0x40));
    module.setInitSwitch(false);
    module.powerCycle();
    bench.dcon("$02MD3 -> silence");
    faster.dcon(
        """
        $02M -> silence
        $02MD3 -> !02901754
        """);
  }

  @Test
  void theProtocolWaitsForTheNextPowerOn() {
    var module = bench.add(SimulatedEx9017.dcon(1));
    module.setInitSwitch(true);
    module.powerCycle();
    bench.dcon(
        """
        $00P2 -> ?00
        $00P1 -> !00
        """);
    bench.modbus("01 04 00 00 00 01 31 CA -> silence");
    module.setInitSwitch(false);
    module.powerCycle();
    bench.dcon("$012 -> silence");
    bench.modbus("01 04 00 00 00 01 31 CA -> 01 04 02 00 00 B9 30");
  }

  @Test
  void aPlainModelIgnoresTheProtocolCommands() {
    var module = bench.add(SimulatedEx9017.dcon(1));
    module.setModbusSupported(false);
    module.setInitSwitch(true);
    module.powerCycle();
    bench.dcon(
        """
        $00P -> silence
        $00P1 -> silence
        $00M -> !009017
        """);
  }

  @Test
  void theParityOfAnEx9015WaitsForTheNextPowerOnAndIsNoneInInitMode() {
    var module = bench.add(SimulatedRtdModule.dcon(Model.EX_9015, 1));
    bench.dcon(
        """
        %0101200600 -> ?01
        %0101100600 -> !01
        $012 -> !01100600
        """);
    module.powerCycle();
    bench.dcon("$012 -> silence");
    bench.at(LineSettings.of(9600).withParity(Parity.EVEN)).dcon("$012 -> !01100600");
    module.setParity(Parity.ODD);
    bench.at(LineSettings.of(9600).withParity(Parity.ODD)).dcon("$012 -> !01110600");
    module.setInitSwitch(true);
    module.powerCycle();
    bench.dcon("$002 -> !01110600");
  }

  @Test
  void aPowerCycleKeepsTheEepromAndLosesTheRest() {
    var module = bench.add(SimulatedEx9033P.dcon(1));
    bench.dcon(
        """
        %01020006BD -> !02
        ~02OKILN -> !02
        $02505 -> !02
        $027C2R83 -> !02
        ~023164 -> !02
        ~02E1 -> !02
        $025 -> !021
        #** -> silence
        """);
    assertThat(module.isCalibrationEnabled()).isTrue();
    module.powerCycle();
    bench.dcon(
        """
        $022 -> !020006BD
        $02M -> !02KILN
        $026 -> !0205
        $028C2 -> !02C2R83
        ~022 -> !02164
        $020C0 -> ?02
        $025 -> !021
        $024 -> ?02
        """);
    assertThat(module.isCalibrationEnabled()).isFalse();
  }

  @Test
  void calibrationCanBeLockedAgain() {
    var module = bench.add(SimulatedEx9017.dcon(1));
    bench.dcon(
        """
        ~01E1 -> !01
        ~01E0 -> !01
        $011 -> ?01
        """);
    assertThat(module.calibrationSteps()).isEmpty();
  }

  @Test
  void stateIsTheSameAfterHarmlessReadsAndHostOk() {
    var module = bench.add(SimulatedEx9033P.dcon(1));
    bench.dcon(
        """
        ~013164 -> !01
        #** -> silence
        """);
    State before = module.state();
    module.setTemperature(0, 20);
    bench.dcon(
        """
        $012 -> !01000600
        $01M -> !019033P
        #010 -> >+020.00
        ~** -> silence
        """);
    assertThat(module.state()).isEqualTo(before).hasSameHashCodeAs(before);
    assertThat(before.toString()).contains("resetFlag=true", "unread");
    bench.dcon(
        """
        $015 -> !011
        $014 -> >011+000.00+000.00+000.00
        """);
  }

  @Test
  void stateShowsEveryChangeOfAnRtdModule() {
    assertEachChangesState(
        SimulatedRtdModule.dcon(Model.EX_9015, 1),
        "$015 #** $014 $01501 $017C1R21 ~01E1 $010C0 $01S1 ~01OX ~013064 ~013164 %0101000680 %0101100680 %0102100680");
  }

  @Test
  void stateShowsEveryChangeOfAnEx9017() {
    assertEachChangesState(SimulatedEx9017.dcon(1), "$015 $01501 ~01E1 $010 %0101090600");
  }

  @Test
  void stateShowsEveryChangeOfARelayModule() {
    assertEachChangesState(SimulatedEx9067D.dcon(1), "$015 #** $014 @0101 ~015S ~015P");
  }

  private void assertEachChangesState(SimulatedEx9000 module, String commands) {
    bench.add(module);
    for (String command : commands.split(" ", -1)) {
      State before = module.state();
      bench.send(Bytes.ascii(command + '\r'));
      assertThat(module.state()).as(command).isNotEqualTo(before);
    }
  }

  @Test
  void badArgumentsAreRefusedWithTheValidRange() {
    var inputs = SimulatedEx9017.modbus(1);
    var rtd = SimulatedRtdModule.dcon(Model.EX_9033, 1);
    var relays = SimulatedEx9067D.dcon(1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SimulatedEx9017.dcon(256))
        .withMessageContaining("0..255");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SimulatedEx9067D.modbus(0))
        .withMessageContaining("1..247");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> inputs.setBaudRate(300))
        .withMessageContaining("1200, 2400");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> inputs.setVoltage(8, 1))
        .withMessageContaining("0..7");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> inputs.setDataFormat(Format.OHMS))
        .withMessageContaining("HEX");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> inputs.setName("A\r"))
        .withMessageContaining("32..126");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> rtd.setTemperature(0, Double.NaN))
        .withMessageContaining("-273.15");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> rtd.openWire(3))
        .withMessageContaining("0..2");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> rtd.setEnabledChannels(8))
        .withMessageContaining("0..7");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> relays.isOn(7))
        .withMessageContaining("0..6");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> relays.setSafeValue(0x80))
        .withMessageContaining("0..127");
  }

  @Test
  void aModelRefusesWhatItDoesNotHave() {
    var rtd = SimulatedRtdModule.modbus(Model.EX_9033, 1);
    assertThatIllegalStateException()
        .isThrownBy(() -> rtd.setParity(Parity.EVEN))
        .withMessageContaining("EX-9015");
    assertThatIllegalStateException()
        .isThrownBy(() -> rtd.setSensor(0, Sensor.PT100_385_0_TO_100))
        .withMessageContaining("all channels");
    assertThatIllegalStateException()
        .isThrownBy(() -> rtd.setModbusSupported(false))
        .withMessageContaining("set to Modbus");
  }
}
