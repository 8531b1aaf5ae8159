package dev.multidrop.devices.ex9000;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusAction;
import dev.multidrop.core.BusException;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.devices.DconModule;
import dev.multidrop.devices.Ex9017;
import dev.multidrop.devices.Ex9033P;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.HostWatchdog;
import dev.multidrop.devices.RtdModule;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples that the three manuals have in common, against each model's facade. */
class SharedCommandsTest extends OnALine {
  private DconModule module(String model) {
    return switch (model) {
      case "9017" -> Ex9017.dcon(bus, 1);
      case "9033P" -> Ex9033P.dcon(bus, 1);
      default -> Ex9067D.dcon(bus, 1);
    };
  }

  @ParameterizedTest(name = "EX-{0}, sections {1}")
  @CsvSource({"9017, 2.15 to 2.19", "9033P, 2.25 to 2.29", "9067D, 2.15 to 2.19"})
  void theWatchdogIsArmedTripsAndIsCleared(String model, String sections) throws BusException {
    HostWatchdog watchdog = module(model).watchdog();
    script.expect("~010", "!0100").expect("~013164", "!01");
    assertThat(watchdog.isTripped()).as(sections).isFalse();
    watchdog.arm(Duration.ofSeconds(10));
    script.expect("~012", "!01164").expect("~010", "!0100").expect("~**", "");
    assertThat(watchdog.status())
        .isEqualTo(new HostWatchdog.Status(true, false, Duration.ofSeconds(10)));
    watchdog.feed();
    script.expect("~012", "!01064").expect("~010", "!0104");
    assertThat(watchdog.status())
        .isEqualTo(new HostWatchdog.Status(false, true, Duration.ofSeconds(10)));
    script.expect("~011", "!01").expect("~010", "!0100");
    watchdog.clearTrip();
    assertThat(watchdog.isTripped()).isFalse();
  }

  @ParameterizedTest(name = "EX-{0}, section {1}")
  @CsvSource({"9017, 1.7", "9033P, 2.11", "9067D, 2.6"})
  void theResetFlagIsSetOnce(String model, String section) throws BusException {
    script.expect("$015", "!011").expect("$015", "!010");
    assertThat(module(model).takeResetFlag()).as(section).isTrue();
    assertThat(module(model).takeResetFlag()).isFalse();
  }

  @ParameterizedTest(name = "EX-{0}, sections {1}")
  @CsvSource({"9017, Quick Start", "9033P, 2.19 and 2.20", "9067D, 2.13 and 2.14"})
  void theProtocolIsReadInItsTwoDigitForm(String model, String sections) throws BusException {
    script.expect("$01P", "!0110").expect("$01P1", "!01").expect("$01P", "!0111");
    assertThat(module(model).protocol()).as(sections).isEqualTo(Protocol.DCON);
    module(model).setProtocol(Protocol.MODBUS_RTU);
    assertThat(module(model).protocol()).isEqualTo(Protocol.MODBUS_RTU);
  }

  @ParameterizedTest
  @CsvSource({"00,false", "04,true", "10,false", "14,true", "80,false", "84,true"})
  void onlyBit2MeansTripped(String status, boolean tripped) throws BusException {
    script.expect("~010", "!01" + status);
    assertThat(module("9033P").watchdog().isTripped()).isEqualTo(tripped);
  }

  @ParameterizedTest
  @CsvSource({"!01164, ~013064", "!01000, ~0130FF"})
  void disarmingKeepsAValidTimeout(String stored, String command) throws BusException {
    script.expect("~012", stored).expect(command, "!01");
    module("9067D").watchdog().disarm();
    assertThat(sent()).containsExactly("~012", command);
  }

  @Test
  void flagsSamplesAddressesAndCalibrationAreNeverSentTwice() throws BusException {
    bus.close();
    bus = Bus.builder(line).retries(3).retryWrites(true).open();
    settings("200600", "07");
    script.whenever("~01E1", "!01").whenever("~01E0", "!01");
    RtdModule.Dcon rtd = RtdModule.dcon(bus, 1, RtdModel.EX_9033);
    RtdModule.Dcon ex9015 = RtdModule.dcon(bus, 1, RtdModel.EX_9015);
    try (Calibration calibration = rtd.calibrate(0)) {
      List<BusAction> calls =
          List.of(
              rtd::takeResetFlag,
              rtd::takeHeldSample,
              Ex9067D.dcon(bus, 2)::takeHeldSample,
              () -> rtd.setAddress(9),
              calibration::zero,
              calibration::span,
              ex9015::calibrateInternally,
              ex9015::reloadFactoryCalibration);
      for (BusAction call : calls) {
        assertThatThrownBy(call::run).isInstanceOf(NoReplyException.class);
      }
    }
    assertThat(sent())
        .containsOnlyOnce("$015", "$014", "$024", "%0109200600", "$010", "$011", "$01S0", "$01S1");
    assertThat(rtd.address()).isEqualTo(1);
  }
}
