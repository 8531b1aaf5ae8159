package dev.multidrop.devices.ex9000;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.BusException;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.DamagedReplyException;
import dev.multidrop.devices.Ex9017;
import dev.multidrop.devices.Ex9033P;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.Quality;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.RtdModule;
import dev.multidrop.devices.Unit;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Replies that the manuals do not show, sound or not. */
class DialectTest extends OnALine {
  private RtdModule ex9033() {
    return RtdModule.dcon(bus, 1, RtdModel.EX_9033);
  }

  @ParameterizedTest
  @CsvSource({
    "00, +9999.9-9999.9+050.00, CELSIUS, 50",
    "00, +9999-0000+050.00, CELSIUS, 50",
    "00, +999.99-999.99+050.00, CELSIUS, 50",
    "01, +999.99-999.99+050.00, CELSIUS, 50",
    "01, +9999-0000+050.00, CELSIUS, 50",
    "02, 7FFF80004000, CELSIUS, 50",
    "02, 7fff8000c000, CELSIUS, -50",
    "03, +9999.9-9999.9+119.40, OHM, 119.4"
  })
  void markersAreQualitiesAndShiftNothing(String format, String data, Unit unit, double third)
      throws BusException {
    settings("2006" + format, "ff");
    script.expect("#01", ">" + data);
    assertThat(ex9033().readAll())
        .containsExactly(
            Reading.without(Quality.OVER_RANGE, unit),
            Reading.without(Quality.UNDER_RANGE, unit),
            Reading.of(third, unit));
  }

  @ParameterizedTest
  @CsvSource({
    "00, '>+025.00       +050.00'",
    "00, >+025.00+050.00",
    "00, >+025.00+000.00+050.00",
    "02, '>2000    4000'",
    "02, >20004000",
    "02, >200000004000"
  })
  void aDisabledChannelMayBeSpacesOrLeftOutOrZeros(String format, String reply)
      throws BusException {
    settings("2006" + format, "05");
    script.expect("#01", reply);
    assertThat(ex9033().readAll())
        .containsExactly(celsius(25), Reading.without(Quality.DISABLED, Unit.CELSIUS), celsius(50));
  }

  @ParameterizedTest
  @ValueSource(strings = {">+02.635\r\n", "\0>+02.635\r"})
  void aLineFeedOrLeadingNulIsSkipped(String reply) throws BusException {
    settings("080600", "FF");
    script.whenever(Bytes.ascii("#010\r"), Bytes.ascii(reply));
    Ex9017 inputs = Ex9017.dcon(bus, 1);
    assertThat(List.of(inputs.read(0), inputs.read(0))).containsOnly(volts(2.635));
  }

  @Test
  void lowerCaseHexIsTakenInSettingsAndRelays() throws BusException {
    settings("0b0a02", "ff");
    script.expect("#010", ">c000").expect("$026", "!7f0000");
    assertThat(Ex9017.dcon(bus, 1).read(0)).isEqualTo(Reading.of(-250, Unit.MILLIVOLT));
    assertThat(Ex9067D.dcon(bus, 2).readAll().mask()).isEqualTo(0x7F);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "+1.0E01", "+02.63d", "+0x1p01", "+NaN", "002.635", "+02,635", "+02.63", "+ 2.635",
        "+2.6350", "+026.35", "4C53", "+-2.635", "       "
      })
  void anythingButFiveDigitsInTheRangesLayoutIsAnError(String data) {
    settings("080600", "FF");
    script.whenever("#010", ">" + data);
    assertThatThrownBy(() -> Ex9017.dcon(bus, 1).read(0)).isInstanceOf(DamagedReplyException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"!019017", "!0F0100", "!0G0000"})
  void anotherKindOfReplyIsNotTakenForRelays(String reply) {
    script.whenever("$016", reply);
    assertThatThrownBy(Ex9067D.dcon(bus, 1)::readAll).isInstanceOf(DamagedReplyException.class);
  }

  @Test
  void anotherChannelsTypeIsNotTaken() {
    script.whenever("$018C0", "!01C1R20");
    assertThatThrownBy(() -> Ex9033P.dcon(bus, 1).sensor(0))
        .isInstanceOf(DamagedReplyException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tr-TR", "de-DE", "ar-EG"})
  void bytesAndValuesDoNotDependOnTheLocale(String tag) throws BusException {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag(tag));
    try {
      script.expect("$1A2", "!1A080600").expect("%1A1A0D0600", "!1A").expect("$1A2", "!1A0D0600");
      script.expect("$1A6", "!1AFF").expect("#1A7", ">-12.345").expect("~1A31FF", "!1A");
      script.expect("~1AOinIT", "!1A").expect("$027C2R2A", "!02").expect("#031601", ">");
      Ex9017.Dcon inputs = Ex9017.dcon(bus, 0x1A);
      inputs.setRange(InputRange.MILLIAMPERES_20);
      assertThat(inputs.read(7)).hasToString("-12.345 mA");
      inputs.watchdog().arm(Duration.ofMillis(25_500));
      inputs.setName("inIT");
      Ex9033P.dcon(bus, 2).setSensor(2, RtdType.PT1000_385_MINUS_200_TO_600);
      Ex9067D.dcon(bus, 3).set(6, true);
      assertThatThrownBy(() -> inputs.read(8)).hasMessage("channel must be in 0..7, but is 8");
    } finally {
      Locale.setDefault(before);
    }
  }

  @ParameterizedTest
  @CsvSource({"00, +10.150-10.150+10.050", "01, +101.50-101.50+100.50"})
  void aVoltagePastItsRangeIsAQualityAndSpoilsNoOther(String format, String data)
      throws BusException {
    settings("0806" + format, "07");
    script.whenever("#01", ">" + data);
    Ex9017 inputs = Ex9017.dcon(bus, 1);
    for (int read = 0; read < 2; read++) {
      assertThat(inputs.readAll())
          .startsWith(
              Reading.without(Quality.OVER_RANGE, Unit.VOLT),
              Reading.without(Quality.UNDER_RANGE, Unit.VOLT),
              volts(10.05));
    }
    assertThat(sent()).containsExactly("$012", "$016", "#01", "#01", "$012", "$016");
  }

  @ParameterizedTest
  @CsvSource({"00, +050.00-001.50+025.00", "02, 4000FE142000"})
  void aTemperatureBelowItsRangeIsAQualityAndSpoilsNoOther(String format, String data)
      throws BusException {
    settings("2106" + format, "07");
    script.expect("#01", ">" + data);
    assertThat(ex9033().readAll())
        .containsExactly(
            celsius(50), Reading.without(Quality.UNDER_RANGE, Unit.CELSIUS), celsius(25));
  }

  @Test
  void theExtremeRegistersAreQualitiesWithFixedDecimals() throws BusException {
    expectRtu(
        "01 04 00 00 00 08 F1 CC",
        "01 04 10 13 88 7F FF 80 00 00 00 00 00 00 00 00 00 00 00 B8 48");
    assertThat(Ex9017.modbus(bus, 1, InputRange.VOLTS_10, ModbusScaling.FIXED_DECIMALS).readAll())
        .startsWith(
            volts(5),
            Reading.without(Quality.OVER_RANGE, Unit.VOLT),
            Reading.without(Quality.UNDER_RANGE, Unit.VOLT),
            volts(0));
  }

  @Test
  void anUnknownSensorTypeMattersOnlyWhileItsChannelIsEnabled() throws BusException {
    script.whenever("$012", "!01000600").whenever("$018C0", "!01C0R20");
    script.whenever("$018C1", "!01C1R20").whenever("$018C2", "!01C2R84");
    script.expect("$016", "!0103").expect("#01", ">+025.13+050.00").expect("$016", "!0107");
    Ex9033P.Dcon rtd = Ex9033P.dcon(bus, 1);
    assertThat(rtd.readAll())
        .containsExactly(
            celsius(25.13), celsius(50), Reading.without(Quality.DISABLED, Unit.CELSIUS));
    assertThatThrownBy(rtd::refresh).hasMessageContainingAll("type 84", "channel 2");
  }
}
