package dev.multidrop.devices.registers;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.RefusedException;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.internal.Failures;
import dev.multidrop.modbus.Bits;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A register map on one Modbus unit. */
final class MappedModbusDevice implements MappedDevice {
  private static final int ILLEGAL_FUNCTION = 1;

  private final ModbusClient client;
  private final List<Point<?>> points;
  private final Set<Point<?>> known = new HashSet<>();
  private final List<TablePlan> plans;
  private final boolean writesSingly;

  MappedModbusDevice(
      ModbusClient client,
      List<Point<?>> points,
      List<Point<?>> onDemand,
      RegisterMap.Habits habits) {
    this.client = client;
    this.points = points;
    known.addAll(points);
    known.addAll(onDemand);
    // In the map's order, so that its first point's table shows whether the device is there.
    plans =
        Stream.concat(points.stream(), onDemand.stream())
            .map(point -> point.place.table())
            .distinct()
            .map(table -> new TablePlan(client.bus(), table, points, onDemand, habits))
            .toList();
    writesSingly = habits.writesSingly();
  }

  @Override
  public DeviceId id() {
    return client.id();
  }

  @Override
  public Bus bus() {
    return client.bus();
  }

  @Override
  public int address() {
    return client.unit();
  }

  @Override
  public PointValues readAll() throws BusException {
    return bus().withDevice(id(), () -> ReadPass.run(client, plans, points));
  }

  @Override
  public <T> T read(Point<T> point) throws BusException {
    requireKnown(point);
    return ReadPass.decode(client, point, fetch(point.place));
  }

  private Registers fetch(Place place) throws BusException {
    return place.table().read(client, place.range());
  }

  @Override
  public void write(WritableNumber point, double value) throws BusException {
    requireKnown(point);
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(refusal(point, value, "it is not a finite number"));
    }
    store(point, Reading.of(value, point.unit));
  }

  @Override
  public <T> void write(WritablePoint<T> point, T value) throws BusException {
    requireKnown(point);
    store(point, requireNonNull(value, "value"));
  }

  private <T> void store(Point<T> point, T value) throws BusException {
    Registers wanted;
    try {
      wanted = point.codec.encoder().apply(value);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(refusal(point, value, e.getMessage()), e);
    }
    Registers own = point.codec.sharedBits();
    // A whole register waits its turn too, or it could fall between the read and write of a bit.
    bus()
        .withDevice(
            id(),
            () ->
                send(point.place, own == null ? wanted : merged(fetch(point.place), wanted, own)));
  }

  private String refusal(Point<?> point, Object value, @Nullable String reason) {
    return id() + ", " + point + ": " + value + " was not written, as " + reason;
  }

  private static Registers merged(Registers present, Registers wanted, Registers own) {
    return Registers.of(
        IntStream.range(0, present.size())
            .map(i -> (present.unsigned(i) & ~own.unsigned(i)) | wanted.unsigned(i))
            .toArray());
  }

  private void send(Place place, Registers contents) throws BusException {
    int address = place.range().address();
    if (writesSingly && contents.size() == 1) {
      sendSingle(place.table(), address, contents.unsigned(0));
    } else if (place.table() == Table.COILS) {
      client.writeCoils(address, Bits.of(contents.unsigned(0) != 0));
    } else {
      client.writeRegisters(address, contents);
    }
  }

  private void sendSingle(Table table, int address, int content) throws BusException {
    try {
      if (table == Table.COILS) {
        client.writeCoil(address, content != 0);
      } else {
        client.writeRegister(address, content);
      }
    } catch (RefusedException e) {
      if (e.code().orElse(0) != ILLEGAL_FUNCTION) {
        throw e;
      }
      String hint = " If it has only functions 15 and 16, use withoutSingleWrites() on its map.";
      throw Failures.withHint(id(), e, hint);
    }
  }

  private void requireKnown(Point<?> point) {
    if (!known.contains(requireNonNull(point, "point"))) {
      throw new IllegalArgumentException(
          point
              + " is not in the register map of "
              + id()
              + ". Use the same Point object as in RegisterMap.of or onDemand");
    }
  }

  @Override
  public String toString() {
    return "register map, " + id();
  }
}
