package dev.multidrop.devices.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.LinkDownException;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconBroadcast;
import dev.multidrop.devices.Ex9033P;
import dev.multidrop.devices.MmcController;
import dev.multidrop.devices.ex9000.Protocol;
import dev.multidrop.modbus.Bits;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.Fault;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.ScriptedDevice;
import dev.multidrop.testkit.SimulatedLine;
import dev.multidrop.testkit.devices.SimulatedEx9000;
import dev.multidrop.testkit.devices.SimulatedEx9017;
import dev.multidrop.testkit.devices.SimulatedEx9033P;
import dev.multidrop.testkit.devices.SimulatedEx9067D;
import dev.multidrop.testkit.devices.SimulatedMmc;
import dev.multidrop.testkit.devices.SimulatedRtdModule;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class BusScanTest {
  private final SimulatedLine line = SimulatedLine.withManualClock();

  private List<String> scan(int first, int last) throws BusException {
    return BusScan.of(List.of(line)).addresses(first, last).run().stream()
        .map(FoundDevice::toString)
        .toList();
  }

  @Test
  void itFindsAllOfAMixedLineAndChangesNothing() throws BusException {
    List<SimulatedEx9000> modules =
        List.of(
            line.add(SimulatedEx9017.dcon(1)),
            line.add(SimulatedEx9033P.dcon(2, Checksum.ON)),
            line.add(SimulatedEx9067D.modbus(3)),
            line.add(SimulatedEx9067D.dcon(4)),
            line.add(SimulatedEx9017.modbus(5)),
            line.add(SimulatedRtdModule.dcon(SimulatedRtdModule.Model.EX_9015, 0xFF)));
    modules.get(5).setBaudRate(115_200);
    SimulatedMmc oven = line.add(SimulatedMmc.modbus(4));
    RegisterMapDevice meter =
        line.add(new RegisterMapDevice(247).setHoldingRegisters(0, Registers.of(1)));
    try (Bus bus = Bus.open(line)) {
      DconBroadcast.SYNCHRONIZED_SAMPLING.send(bus, Checksum.ON);
      DconBroadcast.SYNCHRONIZED_SAMPLING.send(bus, Checksum.OFF);
    }
    Supplier<List<Object>> states =
        () ->
            List.of(
                modules.stream().map(SimulatedEx9000::state).toList(),
                oven.state(),
                meter.writeCount());
    List<Object> before = states.get();

    List<FoundDevice> found = BusScan.of(List.of(line, line.at(LineSettings.of(115_200)))).run();

    assertThat(found)
        .map(FoundDevice::toString)
        .containsExactly(
            "DCON device 01 at 9600 8N1: EX-9017",
            "DCON device 02 at 9600 8N1 with checksum: EX-9033P",
            "Modbus device 3 at 9600 8N1: EX-9067D",
            "DCON device 04 at 9600 8N1: EX-9067D",
            "Modbus device 4 at 9600 8N1: MMC",
            "Modbus device 5 at 9600 8N1: unidentified (Modbus does not tell the model)",
            "Modbus device 247 at 9600 8N1: unidentified (Modbus does not tell the model)",
            "DCON device FF at 115200 8N1: EX-9015");
    assertThat(states.get()).isEqualTo(before);
    try (Bus bus = Bus.open(line)) {
      Ex9033P.Dcon sensors = (Ex9033P.Dcon) found.get(1).facade(bus).orElseThrow();
      assertThat(sensors.takeResetFlag()).isTrue();
      assertThat(sensors.takeHeldSample()).isPresent();
      assertThat(found.get(4).facade(bus)).containsInstanceOf(MmcController.class);
      assertThat(found.get(5).facade(bus)).isEmpty();
      assertThatThrownBy(() -> found.get(7).facade(bus)).hasMessageContaining("115200");
    }
  }

  @ParameterizedTest
  @EnumSource(SimulatedRtdModule.Model.class)
  void itTellsTheRtdModelsApart(SimulatedRtdModule.Model model) throws BusException {
    line.add(SimulatedRtdModule.dcon(model, 1));

    assertThat(BusScan.of(List.of(line)).addresses(1, 1).run().get(0).model())
        .contains(Model.valueOf(model.name()));
  }

  @Test
  void aNameNeitherHidesNorFakesAModel() throws BusException {
    line.add(SimulatedEx9017.dcon(1)).setName("9067");
    line.add(SimulatedEx9033P.dcon(2)).setName("TANK");
    line.add(SimulatedRtdModule.dcon(SimulatedRtdModule.Model.EX_9036, 3)).setName("9033");
    line.add(SimulatedRtdModule.dcon(SimulatedRtdModule.Model.EX_9036P, 4)).setName("KILN");
    line.add(SimulatedEx9067D.dcon(5)).setName("PUMPS");
    line.add(SimulatedEx9017.dcon(6)).setName("7017");

    assertThat(scan(1, 6))
        .map(text -> text.replaceAll(".*: | \\(.*", ""))
        .containsExactly(
            "EX-9017", "EX-9033P", "EX-9036", "unidentified", "unidentified", "unidentified");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 1000})
  void aDeviceThatAnswersEverythingIsNoneOfOurs(int step) throws BusException {
    Registers all = Registers.of(IntStream.range(0, 0x2000).map(i -> i * step & 0xFFFF).toArray());
    line.add(
        new RegisterMapDevice(1)
            .setHoldingRegisters(0, all)
            .setInputRegisters(0, all)
            .setCoils(0, Bits.of(new boolean[0x200])));

    assertThat(scan(1, 1)).singleElement().asString().contains("unidentified");
  }

  @Test
  void garbledRepliesAreALikelyClashButOneDamagedReplyIsNot() throws BusException {
    line.add(SimulatedEx9017.dcon(1));
    line.add(SimulatedEx9067D.dcon(1));
    line.add(SimulatedMmc.modbus(2));
    line.add(SimulatedEx9067D.modbus(2));
    line.inject(line.add(SimulatedEx9067D.modbus(3)), Fault.damage().once());

    assertThat(BusScan.of(List.of(line)).addresses(1, 3).run())
        .map(FoundDevice::isLikelyAddressClash)
        .containsExactly(true, true, false);
  }

  @Test
  void itDoesNotGuessBetweenThreeChannelsAndSixOfWhichThreeAreRefused() throws BusException {
    line.add(
        new ScriptedDevice()
            .whenever("$012", "!01200600")
            .whenever("$01M", "!01TANK")
            .whenever("$016", "!0107")
            .whenever("#012", ">+021.00"));

    assertThat(scan(1, 1))
        .singleElement()
        .asString()
        .contains("unidentified (an EX-9033, or an EX-9036");
  }

  @Test
  void aCleanReplyOfAnotherFormIsNoClash() throws BusException {
    line.add(new ScriptedDevice().whenever("$012", "!0140060000"));

    assertThat(scan(1, 1)).singleElement().asString().contains("unidentified (its reply to $AA2");
  }

  @Test
  void aControllerThatIgnoresReadsOffItsMapIsStillFound() throws BusException {
    line.add(
        new ScriptedDevice()
            .whenever(Bytes.hex("01 03 0000 0001 840A"), Bytes.hex("01 03 02 03E8 B8FA")));

    assertThat(scan(1, 1)).singleElement().asString().startsWith("Modbus device 1");
  }

  @Test
  void aModuleInInitModeIsFoundAtZero() throws BusException {
    SimulatedEx9017 module = line.add(SimulatedEx9017.modbus(0x2A));
    module.setInitSwitch(true);
    module.powerCycle();

    assertThat(scan(0, 1))
        .containsExactly(
            "DCON device 00 at 9600 8N1: EX-9017 (in INIT mode; its stored address is 2A)");
  }

  @Test
  void itReportsProgressAndCanBeCancelled() throws BusException {
    line.add(SimulatedEx9017.dcon(2));
    line.add(SimulatedEx9017.dcon(3));
    line.inject(Fault.echo());
    List<String> progress = new ArrayList<>();
    try (Bus bus = Bus.open(line)) {
      BusScan scan = BusScan.of(bus).addresses(1, 8).only(Protocol.DCON);
      scan.listener(
          new ScanListener() {
            @Override
            public void onProgress(int done, int total) {
              progress.add(done + "/" + total);
            }

            @Override
            public void onFound(FoundDevice device) {
              scan.cancel();
            }
          });

      assertThat(scan.run()).map(FoundDevice::address).containsExactly(2);
      assertThat(progress).containsExactly("1/16", "2/16");
      assertThat(bus.isOpen()).isTrue();
    }
  }

  @Test
  void aLostLinkEndsTheScanWithAnError() throws BusException {
    try (Bus bus = Bus.open(line)) {
      line.inject(Fault.unplugged());

      assertThatThrownBy(BusScan.of(bus)::run).isInstanceOf(LinkDownException.class);
    }
  }

  @Test
  void aRelayModuleWithSixteenOutputsIsNotNamedAnEx9067D() throws BusException {
    for (int unit = 1; unit <= 2; unit++) {
      line.add(new RegisterMapDevice(unit))
          .fillCoils(0, 8 * unit, false)
          .fillCoils(0x80, 0x100, false)
          .fillHoldingRegisters(0x01E8, 1, 0);
    }

    assertThat(BusScan.of(List.of(line)).addresses(1, 2).run())
        .map(found -> found.model().isPresent())
        .containsExactly(true, false);
  }
}
