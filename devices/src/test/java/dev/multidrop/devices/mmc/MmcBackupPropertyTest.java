package dev.multidrop.devices.mmc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.Bus;
import dev.multidrop.core.LineSettings;
import dev.multidrop.devices.MmcController;
import dev.multidrop.testkit.SimulatedLine;
import dev.multidrop.testkit.devices.SimulatedMmc;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class MmcBackupPropertyTest {
  /** By register: the highest code or count that the manual allows. */
  private static final int[][] BOUNDED = {
    {0x01, 30_000},
    {0x02, 30_000},
    {0x25, 30_000},
    {0x26, 30_000},
    {0x27, 3},
    {0x28, 2},
    {0x2A, 1},
    {0x2D, 999},
    {0x2E, 1},
    {0x2F, 3},
    {0x33, 60},
    {0x34, 8000},
    {0x35, 8000},
    {0x36, 1000},
    {0x37, 1000},
    {0x38, 60},
    {0x39, 8000},
    {0x3A, 8000},
    {0x3B, 1000},
    {0x3C, 1000}
  };

  @Property(seed = "20261", tries = 40)
  void anyBackupSurvivesSaveLoadAndRestoreOntoAnyController(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    int channels = 1 + random.nextInt(6);
    SimulatedLine line = SimulatedLine.withManualClock(LineSettings.of(115_200));
    SimulatedMmc source = fill(line.add(SimulatedMmc.modbus(1)), channels, random);
    SimulatedMmc target = fill(line.add(SimulatedMmc.modbus(2)), channels, random);
    Path file = Files.createTempFile("mmc", ".txt");
    try (Bus bus = Bus.open(line)) {
      MmcBackup backup = MmcController.modbus(bus, 1).backup();
      backup.save(file);
      MmcBackup loaded = MmcBackup.load(file);
      assertThat(loaded).isEqualTo(backup).hasSameHashCodeAs(backup);
      MmcController.modbus(bus, 2).restore(loaded);
    } finally {
      Files.delete(file);
    }
    assertThat(target.state()).isEqualTo(source.state());
  }

  /** Limits and set-points are often out of range, as later writes can leave them. */
  private static SimulatedMmc fill(SimulatedMmc sim, int channels, Random random) {
    for (int base = 0; base < 0x80 * channels; base += 0x80) {
      for (int offset = 6; offset < 104; offset++) {
        boolean isTime = offset >= 0x40 && (offset - 0x40) % 5 % 2 == 0;
        sim.setRegister(base + offset, isTime ? random.nextInt(32_768) : signed(random, 30_000));
      }
      for (int[] row : BOUNDED) {
        sim.setRegister(base + row[0], random.nextInt(row[1] + 1));
      }
      int reach = random.nextBoolean() ? 300 : 30_000;
      int[] limits = IntStream.of(signed(random, reach), signed(random, reach)).sorted().toArray();
      sim.setRegister(base + 0x24, random.nextInt(14));
      sim.setRegister(base + 0x29, random.nextInt(4));
      sim.setRegister(base + 0x2B, limits[0]);
      sim.setRegister(base + 0x2C, limits[1]);
      sim.setRegister(base, signed(random, reach));
    }
    for (int base = 0x1000; base < 0x1100; base += 8) {
      int watched = random.nextInt(channels + 3);
      sim.setRegister(base, watched);
      sim.setRegister(base + 1, signed(random, 32_767));
      sim.setRegister(base + 2, random.nextInt(32_768));
      sim.setRegister(base + 3, random.nextInt(watched == 0 ? 2 : 16));
      sim.setRegister(base + 4, random.nextInt(4));
      sim.setRegister(base + 5, random.nextInt(32_768));
    }
    return sim.fitChannels(channels);
  }

  private static int signed(Random random, int reach) {
    return random.nextInt(2 * reach + 1) - reach;
  }
}
