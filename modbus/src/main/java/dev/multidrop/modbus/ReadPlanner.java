package dev.multidrop.modbus;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bus;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.internal.Check;
import dev.multidrop.modbus.internal.ModbusFraming;
import dev.multidrop.modbus.internal.RtuFraming;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Finds the reads that fetch a scattered set of registers in the least time on the wire. In RTU,
 * reading across a hole costs two characters per register; a further request costs thirteen
 * characters, the gap and the device's turnaround. Which is cheaper depends on the baud rate.
 * Immutable.
 */
public final class ReadPlanner {
  private static final int REQUEST_PDU = 5;
  private static final int REPLY_PDU_HEAD = 2;

  private final ModbusFraming framing;
  private final LineSettings line;
  private final Duration gap;
  private final Duration turnaround;
  private final int maxCount;
  private final IntPredicate readable;

  private ReadPlanner(
      ModbusFraming framing,
      LineSettings line,
      Duration gap,
      Duration turnaround,
      int maxCount,
      IntPredicate readable) {
    this.framing = framing;
    this.line = line;
    this.gap = gap;
    this.turnaround = turnaround;
    this.maxCount = maxCount;
    this.readable = readable;
  }

  /**
   * {@return a planner for a bus's baud rate, framing and gap}
   *
   * @param bus the line
   */
  public static ReadPlanner of(Bus bus) {
    ModbusFraming framing = ModbusFraming.of(bus);
    // A gateway keeps the usual gap on its own side.
    Duration gap =
        framing.isNumbered() ? RtuFraming.INSTANCE.gap(bus.settings()) : bus.gap(framing);
    return of(framing, bus.settings(), gap);
  }

  /**
   * {@return a planner for a Modbus RTU line with the standard gap}
   *
   * @param line the line's settings
   */
  public static ReadPlanner of(LineSettings line) {
    return of(RtuFraming.INSTANCE, line, RtuFraming.INSTANCE.gap(line));
  }

  private static ReadPlanner of(ModbusFraming framing, LineSettings line, Duration gap) {
    return new ReadPlanner(framing, line, gap, Duration.ofMillis(2), 125, address -> true);
  }

  /**
   * {@return this planner for a device that takes another time to answer}
   *
   * @param turnaround from a request's end to its reply's start; 2 ms unless set
   */
  public ReadPlanner withTurnaround(Duration turnaround) {
    Check.range("turnaround", turnaround, Duration.ZERO, Duration.ofHours(1));
    return new ReadPlanner(framing, line, gap, turnaround, maxCount, readable);
  }

  /**
   * {@return this planner for a device that gives fewer registers per read}
   *
   * @param maxCount 1 to 125; 125 unless set
   */
  public ReadPlanner withMaxCount(int maxCount) {
    Check.range("registers per read", maxCount, 1, 125);
    return new ReadPlanner(framing, line, gap, turnaround, maxCount, readable);
  }

  /**
   * {@return this planner for a device that refuses some addresses}
   *
   * @param readable whether a register that is not wanted may be read across; all unless set
   */
  public ReadPlanner withReadable(IntPredicate readable) {
    return new ReadPlanner(
        framing, line, gap, turnaround, maxCount, requireNonNull(readable, "readable"));
  }

  /**
   * Plans the reads for single registers.
   *
   * @param addresses each 0 to 65535, in any order; repeats count once
   * @return ranges in rising order that cover them all
   */
  public List<RegisterRange> plan(int... addresses) {
    return plan(Arrays.stream(addresses).mapToObj(at -> new RegisterRange(at, 1)).toList());
  }

  /**
   * Plans the reads for values that span registers. No value is split between two reads, so none
   * can be torn.
   *
   * @param wanted in any order; ranges that overlap count as one value
   * @return ranges in rising order that cover them all
   * @throws IllegalArgumentException if a value is longer than one read may be
   */
  public List<RegisterRange> plan(Collection<RegisterRange> wanted) {
    List<RegisterRange> values = merged(wanted);
    int size = values.size();
    long[] cost = new long[size + 1];
    int[] firstOfLastRead = new int[size + 1];
    for (int last = 0; last < size; last++) {
      cost[last + 1] = Long.MAX_VALUE;
      for (int first = last; first >= 0; first--) {
        int count = end(values.get(last)) - values.get(first).address();
        if (count > maxCount
            || (first < last && !canJoin(values.get(first), values.get(first + 1)))) {
          break;
        }
        long total = cost[first] + time(count).toNanos();
        if (total < cost[last + 1]) {
          cost[last + 1] = total;
          firstOfLastRead[last + 1] = first;
        }
      }
    }
    Deque<RegisterRange> reads = new ArrayDeque<>();
    for (int next = size; next > 0; next = firstOfLastRead[next]) {
      int address = values.get(firstOfLastRead[next]).address();
      reads.addFirst(new RegisterRange(address, end(values.get(next - 1)) - address));
    }
    return List.copyOf(reads);
  }

  /**
   * {@return how long reads keep the line}
   *
   * @param reads a plan
   */
  public Duration time(Collection<RegisterRange> reads) {
    return reads.stream().map(read -> time(read.count())).reduce(Duration.ZERO, Duration::plus);
  }

  private Duration time(int count) {
    int characters =
        framing.characters(REQUEST_PDU) + framing.characters(REPLY_PDU_HEAD + 2 * count);
    return line.wireTime(characters).plus(gap).plus(turnaround);
  }

  private boolean canJoin(RegisterRange before, RegisterRange after) {
    return IntStream.range(end(before), after.address()).allMatch(readable);
  }

  private List<RegisterRange> merged(Collection<RegisterRange> wanted) {
    List<RegisterRange> values = new ArrayList<>();
    for (RegisterRange next :
        wanted.stream().sorted(Comparator.comparingInt(RegisterRange::address)).toList()) {
      RegisterRange value = next;
      if (!values.isEmpty() && next.address() < end(values.get(values.size() - 1))) {
        RegisterRange last = values.remove(values.size() - 1);
        value = new RegisterRange(last.address(), Math.max(end(last), end(next)) - last.address());
      }
      Check.range("the registers of one value", value.count(), 1, maxCount);
      values.add(value);
    }
    return values;
  }

  private static int end(RegisterRange range) {
    return range.address() + range.count();
  }
}
