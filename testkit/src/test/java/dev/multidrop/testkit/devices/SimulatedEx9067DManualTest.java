package dev.multidrop.testkit.devices;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.testkit.devices.SimulatedEx9000.Dialect;
import dev.multidrop.testkit.devices.SimulatedEx9000.State;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples and tables of the EX-9066D and 9067D manual, by section. */
class SimulatedEx9067DManualTest {
  private final Ex9000Bench bench = new Ex9000Bench();

  @Test
  void sections2_1_and_2_4_configuration() {
    bench.add(SimulatedEx9067D.dcon(1));
    // The manual's example has type 24, though the type must be 40.
    bench.dcon(
        """
        $012 -> !01400600
        %0102240600 -> ?01
        %0102400600 -> !02
        $022 -> !02400600
        """);
  }

  @Test
  void sections2_2_and_2_5_synchronizedSampling() {
    bench.add(SimulatedEx9067D.dcon(1)).setOutputs(0x0F);
    bench.dcon(
        """
        $014 -> ?01
        #** -> silence
        @0107 -> >
        $014 -> !10F0000
        $014 -> !00F0000
        #** -> silence
        $014 -> !1070000
        """);
  }

  @Test
  void section2_3_anOutputIsDoneOrIgnored() {
    var relays = bench.add(SimulatedEx9067D.dcon(2));
    bench.dcon("#021001 -> >");
    assertThat(relays.isOn(0)).isTrue();
    bench.dcon("~023101 -> !02");
    bench.advanceMillis(100);
    // The manual prints > for the ignored command too.
    bench.dcon(
        """
        #021001 -> !
        @0201 -> !
        """);
    assertThat(relays.isOn(0)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "#01007F, >, 0x7F",
    "#010A2A, >, 0x2A",
    "#011601, >, 0x45",
    "#01A101, >, 0x07",
    "#011200, >, 0x01",
    "#010080, ?, 0x05",
    "#010B01, ?, 0x05",
    "#011701, ?, 0x05",
    "#01B001, ?, 0x05",
    "#011002, ?, 0x05",
    "@010001, ?, 0x05"
  })
  void section2_3_theTablesOfGroupsAndChannels(String command, String reply, int outputs) {
    var relays = bench.add(SimulatedEx9067D.dcon(1));
    relays.setOutputs(0x05);
    bench.dcon(command + " -> " + reply);
    assertThat(relays.outputs()).isEqualTo(outputs);
  }

  @Test
  void sections2_6_to_2_12_statusOutputsAndIdentity() {
    bench.add(SimulatedEx9067D.dcon(1));
    bench.dcon(
        """
        $015 -> !011
        $015 -> !010
        @01F -> >
        $016 -> !0F0000
        @01 -> >0F00
        $01F -> !01D03.11
        $01M -> !019067
        ~01O9067D-M -> !01
        ~01O12345678 -> ?01
        $01M -> !019067D-M
        """);
  }

  @Test
  void sections2_13_2_14_andQuickStart_switchProtocol() {
    bench.assertSwitchesProtocol(SimulatedEx9067D.modbus(1));
  }

  @Test
  void sections2_15_to_2_19_hostWatchdog() {
    bench.add(SimulatedEx9067D.dcon(1));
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
  void section2_20_readStoredValuesInTheShortForm() {
    bench.add(SimulatedEx9067D.dcon(1)).setDialects(Dialect.SHORT_STORED_VALUE);
    // The manual prints !01FF, but there are seven relays.
    bench.dcon(
        """
        @0100 -> >
        ~015S -> !01
        @01FF -> >
        ~015P -> !01
        ~014S -> !0100
        ~014P -> !017F
        """);
  }

  @Test
  void section2_21_captureStoredValues() {
    var relays = bench.add(SimulatedEx9067D.dcon(1));
    // The manual prints @015S for ~015S.
    bench.dcon(
        """
        @017 -> >
        ~015P -> !01
        @011 -> >
        ~015S -> !01
        ~014P -> !010700
        ~014S -> !010100
        """);
    assertThat(List.of(relays.powerOnValue(), relays.safeValue())).containsExactly(7, 1);
  }

  @Test
  void modbus_writesAndReadsOutputs() {
    var relays = bench.add(SimulatedEx9067D.modbus(1));
    bench.modbus(
        """
        01 05 00 06 FF 00 6C 3B -> 01 05 00 06 FF 00 6C 3B
        01 0F 00 01 00 03 01 FD 73 16 -> 01 0F 00 01 00 03 44 0A
        01 01 00 00 00 07 7D C8 -> 01 01 01 4A D0 7F
        01 01 00 01 00 02 EC 0B -> 01 01 01 01 90 48
        01 05 00 01 00 00 9C 0A -> 01 05 00 01 00 00 9C 0A
        """);
    assertThat(relays.outputs()).isEqualTo(0x48);
    bench.modbus("01 0F 00 00 00 08 01 FF BE D5 -> 01 0F 00 00 00 08 54 0D");
    assertThat(relays.outputs()).isEqualTo(0x7F);
  }

  @Test
  void modbus_writesAndReadsStoredValuesWithoutSwitching() {
    var relays = bench.add(SimulatedEx9067D.modbus(1));
    bench.modbus(
        """
        01 0F 00 80 00 07 01 11 0F 44 -> 01 0F 00 80 00 07 15 E1
        01 0F 00 A0 00 07 01 22 CE 96 -> 01 0F 00 A0 00 07 14 2B
        01 01 00 80 00 07 7C 20 -> 01 01 01 11 91 84
        01 01 00 A0 00 07 7D EA -> 01 01 01 22 D1 91
        """);
    assertThat(List.of(relays.outputs(), relays.safeValue(), relays.powerOnValue()))
        .containsExactly(0, 0x11, 0x22);
  }

  @Test
  void modbus_watchdogTripsCountsAndClears() {
    bench.add(SimulatedEx9067D.modbus(1));
    bench.modbus(
        """
        01 06 01 E8 00 0A 88 05 -> 01 06 01 E8 00 0A 88 05
        01 03 01 E8 00 01 05 C2 -> 01 03 02 00 0A 38 43
        01 05 01 04 FF 00 CC 07 -> 01 05 01 04 FF 00 CC 07
        01 01 01 04 00 01 BD F7 -> 01 01 01 01 90 48
        01 01 01 0D 00 01 6D F5 -> 01 01 01 00 51 88
        """);
    bench.advanceMillis(1000);
    bench.modbus(
        """
        01 01 01 04 00 01 BD F7 -> 01 01 01 00 51 88
        01 05 01 0D 00 00 5D F5 -> 01 05 01 0D 00 00 5D F5
        01 01 01 0D 00 01 6D F5 -> 01 01 01 01 90 48
        01 05 01 0D FF 00 1C 05 -> 01 05 01 0D FF 00 1C 05
        01 01 01 0D 00 01 6D F5 -> 01 01 01 00 51 88
        01 03 01 EB 00 01 F5 C2 -> 01 03 02 00 01 79 84
        01 06 01 EB 00 00 F8 02 -> 01 06 01 EB 00 00 F8 02
        01 03 01 EB 00 01 F5 C2 -> 01 03 02 00 00 B8 44
        """);
  }

  @ParameterizedTest
  @CsvSource({
    "01 01 00 07 00 01 4C 0B, 01 81 02 C1 91",
    "01 01 00 00 00 08 3D CC, 01 81 02 C1 91",
    "01 01 00 00 00 00 3C 0A, 01 81 03 00 51",
    "01 01 00 00 50 18, 01 81 03 00 51",
    "01 02 00 00 00 01 B9 CA, 01 82 01 81 60",
    "01 03 01 E8 00 04 C5 C1, 01 83 02 C0 F1",
    "01 03 30 38 00 01 0A C7, 01 83 02 C0 F1",
    "01 03 01 E8 00 00 C4 02, 01 83 03 01 31",
    "01 04 01 E8 00 01 B0 02, 01 84 02 C2 C1",
    "01 05 00 07 FF 00 3D FB, 01 85 02 C3 51",
    "01 05 00 00 00 01 0C 0A, 01 85 03 02 91",
    "01 06 00 00 00 01 48 0A, 01 86 02 C3 A1",
    "01 06 01 E8 01 00 09 92, 01 86 03 02 61",
    "01 06 01 EB 00 01 39 C2, 01 86 03 02 61",
    "01 0F 00 07 00 01 01 01 5A 97, 01 8F 02 C5 F1",
    "01 0F 00 02 00 07 01 7F F6 B6, 01 8F 02 C5 F1",
    "01 0F 00 00 00 09 02 FF 01 65 4C, 01 8F 03 04 31",
    "01 10 01 E8 00 01 02 00 0A 21 BF, 01 90 01 8D C0"
  })
  void modbus_aRefusedRequestChangesNothing(String request, String reply) {
    var relays = bench.add(SimulatedEx9067D.modbus(1));
    State before = relays.state();
    bench.modbus(request + " -> " + reply);
    assertThat(relays.state()).isEqualTo(before);
  }
}
