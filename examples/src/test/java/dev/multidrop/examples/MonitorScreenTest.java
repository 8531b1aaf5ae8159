package dev.multidrop.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.examples.cli.Screen;
import dev.multidrop.examples.simulate.Plant;
import dev.multidrop.testkit.devices.SimulatedEx9017;
import dev.multidrop.testkit.devices.SimulatedMmc;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class MonitorScreenTest extends OnASimulatedLine {
  /** Returns the lines of each picture that a run has drawn. */
  private List<List<String>> pictures(String options, int columns, int rows) {
    Screen screen = () -> new Screen.Size(columns, rows);
    Run run = run("monitor " + options, "", Optional.of(screen));
    assertThat(run.exitCode()).as(run.err()).isZero();
    return Arrays.stream(run.out().split("\033\\[H"))
        .skip(1)
        .map(picture -> picture.replaceAll("\033\\[[JK]", "").lines().toList())
        .toList();
  }

  @Test
  void allFiftyChannelsOfThePlantFit80By24AndAreDrawnInPlace() {
    Plant.on(line);

    assertThat(pictures("--addresses 1-4 --count 2", 80, 24))
        .hasSize(2)
        .allSatisfy(
            picture -> {
              assertThat(picture).hasSizeLessThan(24).allMatch(text -> text.length() < 80);
              String all = String.join("\n", picture);
              assertThat(Pattern.compile(" \\d+: ").matcher(all).results()).hasSize(50);
              assertThat(all).contains("OVER_RANGE", "6: off", "60 °C").doesNotContain("page");
            });
  }

  @Test
  void devicesThatDoNotFitTakeTurnsOnPages() {
    line.add(SimulatedEx9017.dcon(1));
    line.add(SimulatedEx9017.dcon(2)).setTypeCode(5);

    List<List<String>> pictures = pictures("--addresses 1-2 --count 4", 60, 7);

    assertThat(pictures).allMatch(picture -> picture.size() < 7);
    assertThat(pictures.get(0).toString()).contains("page 1 of 2", "DCON 0x01", "7:");
    assertThat(pictures.get(3).toString()).contains("page 2 of 2", "DCON 0x02", "NO_DATA", "05");
  }

  @Test
  void theLastFittedChannelKeepsItsPlaceWhenItCannotBeRead() {
    line.add(SimulatedMmc.modbus(4)).fitChannels(4).setRegister(3 * 0x80 + 0x28, 9);

    assertThat(pictures("--addresses 4 --count 1", 80, 24).toString())
        .containsPattern("4: +UNREADABLE")
        .doesNotContain(" 5: ");
  }
}
