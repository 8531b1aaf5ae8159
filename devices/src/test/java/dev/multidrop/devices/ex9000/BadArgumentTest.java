package dev.multidrop.devices.ex9000;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusAction;
import dev.multidrop.core.BusException;
import dev.multidrop.core.Parity;
import dev.multidrop.devices.Ex9017;
import dev.multidrop.devices.Ex9033P;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.RtdModule;
import dev.multidrop.devices.SynchronizedSample;
import dev.multidrop.testkit.SimulatedLine;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BadArgumentTest extends OnALine {
  private static final RtdType PT100 = RtdType.PT100_385_0_TO_100;
  private static final ModbusScaling COUNTS = ModbusScaling.FULL_SCALE_COUNTS;

  @AfterEach
  void nothingWasSent() {
    assertThat(line.traffic().requests()).isEmpty();
  }

  private static void refused(String message, BusAction call) {
    assertThatIllegalArgumentException().isThrownBy(call::run).withMessageContaining(message);
  }

  @Test
  void addressesAndChannelsOutOfRange() {
    refused("0..255", () -> Ex9017.dcon(bus, 256));
    refused("0..255", () -> Ex9033P.dcon(bus, 1).setAddress(-1));
    refused("1..255", () -> Ex9067D.modbus(bus, 0));
    refused("0..7", () -> Ex9017.dcon(bus, 1).read(-1));
    refused("0..7", () -> Ex9017.modbus(bus, 1, InputRange.VOLTS_5, COUNTS).read(8));
    refused("0..2", () -> Ex9033P.dcon(bus, 1).read(3));
    refused("0..2", () -> Ex9033P.dcon(bus, 1).sensor(3));
    refused("0..2", () -> Ex9033P.dcon(bus, 1).setSensor(3, PT100));
    refused("0..2", () -> Ex9033P.dcon(bus, 1).calibrate(3).close());
    refused("0..2", () -> Ex9033P.dcon(bus, 1).setEnabledChannels(ChannelSet.of(3)));
    refused("0..0", () -> RtdModule.dcon(bus, 1, RtdModel.EX_9036).calibrate(1).close());
    refused("0..7", () -> ChannelSet.of(8));
    refused("0..6", () -> Ex9067D.modbus(bus, 1).setSafeValue(ChannelSet.of(7)));
    for (Ex9067D relays : List.of(Ex9067D.dcon(bus, 1), Ex9067D.modbus(bus, 1))) {
      refused("0..6", () -> relays.set(7, true));
      refused("0..6", () -> relays.isOn(7));
      refused("0..6", () -> relays.setAll(ChannelSet.of(0, 7)));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"PT0S", "PT-1S", "PT0.099S", "PT0.15S", "PT1.000000001S", "PT25.6S"})
  void aWatchdogTimeThatIsNotWholeTenthsInRange(Duration timeout) {
    refused("100 ms..25.5 s", () -> Ex9017.dcon(bus, 1).watchdog().arm(timeout));
    refused("100 ms..25.5 s", () -> Ex9067D.modbus(bus, 1).watchdog().arm(timeout));
  }

  @ParameterizedTest
  @ValueSource(strings = {"A\r~011", "Ofen\n", "Kühl", "٣", "", "EIGHT888"})
  void aNameThatIsNotShortPrintableAscii(String name) {
    refused("name", () -> Ex9017.dcon(bus, 1).setName(name));
    refused("name", () -> Ex9067D.dcon(bus, 1).setName(name));
  }

  @Test
  void whatTheModelLacks() {
    refused("1..6", () -> Ex9033P.dcon(bus, 1).setName("SEVEN77"));
    refused("OHMS", () -> Ex9017.dcon(bus, 1).setDataFormat(DataFormat.OHMS));
    refused("3..3", () -> Ex9033P.modbus(bus, 1, List.of(PT100), COUNTS));
    List<RtdType> mixed = List.of(PT100, PT100, RtdType.NI120_0_TO_100);
    refused("one sensor type", () -> RtdModule.modbus(bus, 1, RtdModel.EX_9033, mixed, COUNTS));
    RtdModule.Dcon ex9036 = RtdModule.dcon(bus, 1, RtdModel.EX_9036);
    for (BusAction call :
        List.<BusAction>of(
            () -> ex9036.setSensor(0, PT100),
            () -> ex9036.setParity(Parity.EVEN),
            ex9036::parity,
            ex9036::calibrateInternally,
            ex9036::reloadFactoryCalibration)) {
      assertThatThrownBy(call::run).isInstanceOf(UnsupportedOperationException.class);
    }
  }

  @Test
  void nulls() {
    Ex9017.Dcon inputs = Ex9017.dcon(bus, 1);
    for (BusAction call :
        List.<BusAction>of(
            () -> inputs.setRange(null),
            () -> inputs.setFilter(null),
            () -> inputs.setDataFormat(null),
            () -> inputs.setBaudRate(null),
            () -> inputs.setChecksum(null),
            () -> inputs.setProtocol(null),
            () -> inputs.setEnabledChannels(null),
            () -> inputs.watchdog().arm(null),
            () -> Ex9033P.dcon(bus, 1).setAllSensors(null),
            () -> Ex9017.modbus(bus, 1, null, COUNTS),
            () -> Ex9017.modbus(bus, 1, InputRange.VOLTS_5, null))) {
      assertThatThrownBy(call::run).isInstanceOf(NullPointerException.class);
    }
  }

  @Test
  void modulesThatCannotSampleTogether() throws BusException {
    Ex9033P.Dcon rtd = Ex9033P.dcon(bus, 1);
    refused("1..256", () -> SynchronizedSample.take(List.of()));
    refused("only once", () -> SynchronizedSample.take(List.of(rtd, Ex9033P.dcon(bus, 1))));
    try (Bus other = Bus.open(SimulatedLine.withManualClock())) {
      refused("same bus", () -> SynchronizedSample.take(List.of(rtd, Ex9033P.dcon(other, 2))));
    }
  }
}
