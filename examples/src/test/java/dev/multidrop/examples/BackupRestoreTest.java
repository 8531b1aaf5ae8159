package dev.multidrop.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.testkit.devices.SimulatedMmc;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupRestoreTest extends OnASimulatedLine {
  private final SimulatedMmc oven = line.add(SimulatedMmc.modbus(4));
  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void backUpAt180AndThenSet20() {
    file = folder.resolve("oven.mmc");
    oven.setRegister(0, 1800);
    Run backup = run("backup --unit 4 " + file);
    assertThat(backup.lines().get(0)).startsWith("Saved 32 channels");
    assertThat(backup.err()).contains("100%");
    oven.setRegister(0, 200);
  }

  private Run restore(String options, String answer) {
    return run("restore --unit 4 " + file + options, answer, Optional.empty());
  }

  @Test
  void restoreShowsTheChangeAndWritesOnlyAfterAYes() {
    Object before = oven.state();
    for (String answer : List.of("", "\n", "n\n", "yes please\n")) {
      Run declined = restore(" --save", answer);
      assertThat(declined.failure(1)).contains("[y/N]", "Nothing was written");
      assertThat(declined.out()).contains("channel 1, SV: 20.0 °C -> 180.0 °C");
    }
    assertThat(restore(" --dry-run --yes --save", "y\n").lines())
        .endsWith("1 setting would change.");
    assertThat(oven.state()).isEqualTo(before);

    Run restored = restore("", "Y\r\n");

    assertThat(restored.lines()).last().asString().contains("--save");
    assertThat(restored.err()).containsSubsequence("Writing", "100%");
    assertThat(oven.register(0)).isEqualTo(1800);
    assertThat(oven.eepromWriteCount()).isZero();

    assertThat(restore(" --yes --save", "").lines()).endsWith("Saved to the EEPROM.");
    oven.powerCycle();
    assertThat(oven.register(0)).isEqualTo(1800);
  }

  @Test
  void aRunningChannelIsStoppedOnlyOnRequestAndAfterAYes() {
    oven.setRegister(5, 1);

    assertThat(restore(" --yes", "").failure(1)).contains("--stop");
    assertThat(restore(" --stop", "n\n").failure(1)).contains("Stop every channel");
    assertThat(List.of(oven.register(0), oven.register(5))).containsExactly(200, 1);
    restore(" --stop --yes", "").lines();
    assertThat(List.of(oven.register(0), oven.register(5))).containsExactly(1800, 0);
  }

  @Test
  void neitherAnOlderBackupIsReplacedNorADamagedOneSent() throws IOException {
    String saved = Files.readString(file);
    line.clearTraffic();

    assertThat(run("backup --unit 4 " + file).failure(1)).contains("--force");
    assertThat(file).hasContent(saved);
    Files.writeString(file, saved.substring(0, saved.length() / 2));
    assertThat(restore(" --yes", "").failure(1)).contains("oven.mmc, line ");
    assertThat(requests()).isEmpty();

    run("backup --unit 4 --force " + file).lines();
    assertThat(restore("", "").lines())
        .containsExactly("The controller has these settings already.");
  }

  @Test
  void stopAndSaveStopsTheChannelsAlsoWhenNoSettingDiffers() {
    oven.setRegister(0, 1800);
    oven.setRegister(5, 1);

    assertThat(restore(" --stop --save", "n\n").failure(1))
        .contains("Stop every channel, and save?");
    restore(" --stop --save --yes", "").lines();

    oven.powerCycle();
    assertThat(oven.register(5)).isZero();
  }

  @Test
  void noChannelIsStoppedForAFileWithAChannelThatIsNotFitted() {
    oven.fitChannels(8).setRegister(5, 1);

    assertThat(restore(" --stop --yes", "").failure(1)).contains("channel 9", "not fitted");
    assertThat(oven.register(5)).isEqualTo(1);
  }

  @Test
  void aFileThatAppearsWhileTheBackupIsReadIsNotReplaced() {
    Path other = folder.resolve("other.mmc");
    line.clock()
        .start(
            "another run",
            () -> {
              try {
                line.clock().sleep(Duration.ofSeconds(1));
                Files.writeString(other, "another backup");
              } catch (IOException | InterruptedException e) {
                throw new AssertionError(e);
              }
            });

    assertThat(run("backup --unit 4 " + other).failure(1)).contains("--force");
    assertThat(other).hasContent("another backup");
  }
}
