package dev.multidrop.devices.registers;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.internal.Check;
import dev.multidrop.modbus.ModbusClient;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/**
 * The points of one model of device, and how it wants to be asked. A map is immutable and belongs
 * to no device, so it can be a constant.
 */
public final class RegisterMap {
  private static final int MOST_REGISTERS = 125;

  /** How a model wants to be asked. */
  record Habits(int maxCount, Duration turnaround, boolean readsGaps, boolean writesSingly) {}

  private final List<Point<?>> points;
  private final List<Point<?>> onDemand;
  private final Habits habits;

  private RegisterMap(List<Point<?>> points, List<Point<?>> onDemand, Habits habits) {
    this.points = points;
    this.onDemand = onDemand;
    this.habits = habits;
  }

  /**
   * {@return a map of the points that {@link MappedDevice#readAll()} reads}
   *
   * @param points in any order; they may share registers
   */
  public static RegisterMap of(Point<?>... points) {
    return of(List.of(points));
  }

  /**
   * {@return a map of the points that {@link MappedDevice#readAll()} reads}
   *
   * @param points in any order; they may share registers
   */
  public static RegisterMap of(Collection<? extends Point<?>> points) {
    Habits usual = new Habits(MOST_REGISTERS, Duration.ofMillis(2), true, true);
    return new RegisterMap(List.copyOf(points), List.of(), usual);
  }

  /**
   * {@return this map with more points, which are read or written only one at a time} It suits a
   * serial number, a command register that cannot be read, and a flag that reading clears. {@link
   * MappedDevice#readAll()} does not even read across them. It does read a register that one of
   * them shares with a point of its own, so put all the bits of a register that reading clears
   * here.
   *
   * @param more the points
   */
  public RegisterMap onDemand(Point<?>... more) {
    return new RegisterMap(
        points, Stream.concat(onDemand.stream(), List.of(more).stream()).toList(), habits);
  }

  /**
   * {@return this map for a device that gives only so many registers in one read}
   *
   * @param maxCount 1 to 125; 125 unless set. It does not apply to coils and discrete inputs.
   */
  public RegisterMap maxCount(int maxCount) {
    Check.range("registers per read", maxCount, 1, MOST_REGISTERS);
    return with(new Habits(maxCount, habits.turnaround, habits.readsGaps, habits.writesSingly));
  }

  /**
   * {@return this map for a device that takes another time to answer} The slower it is, the more it
   * pays to read across a gap in place of asking twice.
   *
   * @param turnaround from a request's end to its reply's start, up to an hour; 2 ms unless set
   */
  public RegisterMap turnaround(Duration turnaround) {
    Check.range("turnaround", turnaround, Duration.ZERO, Duration.ofHours(1));
    return with(new Habits(habits.maxCount, turnaround, habits.readsGaps, habits.writesSingly));
  }

  /**
   * {@return this map for a device that must be asked only for the addresses of its points} Use it
   * if the device stays silent on an unknown address, in place of refusing it.
   */
  public RegisterMap withoutReadingGaps() {
    return with(new Habits(habits.maxCount, habits.turnaround, false, habits.writesSingly));
  }

  /**
   * {@return this map for a device that lacks functions 05 and 06} A single coil or register is
   * then written with function 15 or 16.
   */
  public RegisterMap withoutSingleWrites() {
    return with(new Habits(habits.maxCount, habits.turnaround, habits.readsGaps, false));
  }

  private RegisterMap with(Habits changed) {
    return new RegisterMap(points, onDemand, changed);
  }

  /**
   * {@return a device of this model} Nothing is sent. Keep it, for it learns which reads the device
   * refuses.
   *
   * @param client the device's bus and unit
   * @throws IllegalArgumentException if a point, or a run of points that overlap, has more
   *     registers than one read may
   */
  public MappedDevice on(ModbusClient client) {
    return new MappedModbusDevice(requireNonNull(client, "client"), points, onDemand, habits);
  }
}
