package dev.multidrop.modbus;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.LineSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class ReadPlannerTest {
  private static final ReadPlanner FAST = ReadPlanner.of(LineSettings.of(115_200));
  private static final List<RegisterRange> BLOCKS =
      IntStream.range(0, 32).mapToObj(i -> new RegisterRange(0x1130 + 16 * i, 5)).toList();

  @Test
  void aFastLineReadsAcrossHolesAndASlowOneDoesNot() {
    assertThat(FAST.plan(BLOCKS)).hasSize(4).startsWith(new RegisterRange(0x1130, 117));
    assertThat(ReadPlanner.of(LineSettings.of(9600)).plan(BLOCKS)).isEqualTo(BLOCKS);
  }

  @Test
  void aSlowDeviceMakesFewerReadsWorthWhile() {
    assertThat(ReadPlanner.of(LineSettings.of(9600)).withTurnaround(ofMillis(50)).plan(BLOCKS))
        .hasSize(4);
  }

  @Test
  void registersThatTheDeviceRefusesAreNotReadAcross() {
    assertThat(FAST.withReadable(address -> address != 4).plan(6, 0, 2, 2, 5))
        .containsExactly(new RegisterRange(0, 3), new RegisterRange(5, 2));
  }

  @Test
  void aValueIsNeverSplitBetweenReads() {
    List<RegisterRange> floats = List.of(new RegisterRange(0, 2), new RegisterRange(2, 2));

    assertThat(FAST.withMaxCount(3).plan(floats)).isEqualTo(floats);
    assertThatThrownBy(() -> FAST.withMaxCount(1).plan(floats)).hasMessageContaining("1..1");
    assertThat(FAST.plan(List.of())).isEmpty();
  }

  @Property(seed = "6")
  void noOtherGroupingIsFaster(
      @ForAll @Size(min = 1, max = 9) Set<@IntRange(max = 300) Integer> wanted) {
    int[] sorted = wanted.stream().mapToInt(Integer::intValue).sorted().toArray();
    List<RegisterRange> plan = FAST.plan(sorted);

    assertThat(wanted).allMatch(address -> plan.stream().anyMatch(read -> read.contains(address)));
    assertThat(plan).allMatch(read -> read.count() <= 125);
    for (int cuts = 0; cuts < 1 << (sorted.length - 1); cuts++) {
      List<RegisterRange> rival = new ArrayList<>();
      int first = 0;
      for (int last = 0; last < sorted.length; last++) {
        if (last == sorted.length - 1 || (cuts >> last & 1) == 1) {
          rival.add(new RegisterRange(sorted[first], sorted[last] - sorted[first] + 1));
          first = last + 1;
        }
      }
      if (rival.stream().allMatch(read -> read.count() <= 125)) {
        assertThat(FAST.time(plan)).isLessThanOrEqualTo(FAST.time(rival));
      }
    }
  }
}
