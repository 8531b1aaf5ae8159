package dev.multidrop.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.devices.MmcController;
import dev.multidrop.devices.Unit;
import dev.multidrop.devices.mmc.ChannelSettings;
import dev.multidrop.devices.mmc.InputType;
import dev.multidrop.devices.mmc.MmcBackup;
import dev.multidrop.devices.mmc.MmcChange;
import dev.multidrop.devices.mmc.MmcChannel;
import dev.multidrop.devices.mmc.MmcParameter;
import dev.multidrop.devices.mmc.MmcProgram;
import dev.multidrop.devices.mmc.RunMode;
import dev.multidrop.testkit.SimulatedLine;
import dev.multidrop.testkit.devices.SimulatedMmc;
import dev.multidrop.testkit.junit.MultidropExtension;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The code that the MMC's pages show, at work. */
@ExtendWith(MultidropExtension.class)
class MmcSnippetsTest {
  @Test
  void aChannelIsSetUpAndRunsAProgram(SimulatedLine line, Bus bus) throws BusException {
    SimulatedMmc simulated = line.add(SimulatedMmc.modbus(4));
    MmcController oven = MmcController.modbus(bus, 4);
    MmcChannel zone = oven.channel(1);

    ChannelSettings settings =
        zone.settings()
            .with(MmcParameter.INPUT_TYPE, InputType.PT100_DIN)
            .with(MmcParameter.UNIT, Unit.CELSIUS)
            .with(MmcParameter.DECIMALS, 0)
            .with(MmcParameter.HIGH_LIMIT, 400.0)
            .with(MmcParameter.SET_POINT, 100.0);
    zone.apply(settings);

    zone.setProgram(
        MmcProgram.empty()
            .then(Duration.ofMinutes(10), 120.0, Duration.ofMinutes(30))
            .then(Duration.ofMinutes(20), 50.0, Duration.ofMinutes(5)));
    zone.setRunMode(RunMode.PROGRAM);

    line.advance(Duration.ofMinutes(20));
    assertThat(simulated.channel(1).setPoint()).isEqualTo(100);
    assertThat(simulated.channel(1).processValue()).isEqualTo(120);
  }

  @Test
  void aControllerIsCopiedThroughAFile(SimulatedLine line, Bus bus, @TempDir Path dir)
      throws IOException {
    line.add(SimulatedMmc.modbus(4)).channel(3).setSetPoint(180);
    SimulatedMmc simulated = line.add(SimulatedMmc.modbus(5));
    MmcController oven = MmcController.modbus(bus, 4);
    MmcController spare = MmcController.modbus(bus, 5);
    Path file = dir.resolve("oven.txt");

    oven.backup().save(file);

    MmcBackup backup = MmcBackup.load(file);
    List<MmcChange> changes = backup.changesFrom(spare.backup());
    spare.stopAll();
    spare.restore(backup);
    spare.saveToEeprom();

    simulated.powerCycle();
    assertThat(simulated.channel(3).setPoint()).isEqualTo(180);
    assertThat(changes)
        .map(MmcChange::toString)
        .containsExactly("channel 3, SV: 0.0 °C -> 180.0 °C");
  }
}
