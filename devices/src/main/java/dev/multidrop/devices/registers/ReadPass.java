package dev.multidrop.devices.registers;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.BusException;
import dev.multidrop.core.DamagedReplyException;
import dev.multidrop.core.RefusedException;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.RegisterRange;
import dev.multidrop.modbus.Registers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One reading of all points of a device, in which each request fails for its own points only. */
final class ReadPass {
  /** After so many requests in a row without a reply, the rest are not sent. */
  private static final int SILENCES_UNTIL_GIVING_UP = 2;

  private final ModbusClient client;
  private final Map<Point<?>, Object> outcomes = new HashMap<>();
  private final List<BusException> silences = new ArrayList<>();
  private boolean heard;

  private ReadPass(ModbusClient client) {
    this.client = client;
  }

  static PointValues run(ModbusClient client, List<TablePlan> plans, List<Point<?>> points)
      throws BusException {
    ReadPass pass = new ReadPass(client);
    for (TablePlan plan : plans) {
      for (List<Block> request : plan.requests()) {
        pass.read(plan, request);
      }
    }
    Map<Point<?>, Object> inOrder = new LinkedHashMap<>();
    points.forEach(point -> inOrder.put(point, requireNonNull(pass.outcomes.get(point))));
    if (!points.isEmpty() && inOrder.values().stream().allMatch(BusException.class::isInstance)) {
      throw (BusException) inOrder.values().iterator().next();
    }
    return new PointValues(inOrder);
  }

  private void read(TablePlan plan, List<Block> request) throws BusException {
    List<Point<?>> points = request.stream().flatMap(block -> block.points().stream()).toList();
    RegisterRange span = Block.span(request);
    BusException failure = fetch(plan.table, span, points);
    if (failure == null) {
      plan.noteAnswered(request);
    } else if (isRefusedRange(failure) && request.size() > 1) {
      int at = TablePlan.splitPoint(request);
      read(plan, request.subList(0, at));
      read(plan, request.subList(at, request.size()));
      plan.noteSplit(request, at);
    } else if (isRefusedRange(failure)) {
      plan.noteRefused(request.get(0));
      for (Point<?> point : points) {
        // It may be only the longer of two overlapping points that the device lacks.
        if (!point.place.range().equals(span)) {
          fetch(plan.table, point.place.range(), List.of(point));
        }
      }
    }
  }

  /** Devices answer 02 or 03 both to an address that they lack and to too many registers. */
  private static boolean isRefusedRange(BusException failure) {
    return failure instanceof RefusedException refused
        && Set.of(2, 3).contains(refused.code().orElse(0));
  }

  /** Sends one request and notes each point's outcome. Returns the request's failure, if any. */
  private @Nullable BusException fetch(Table table, RegisterRange range, List<Point<?>> points)
      throws BusException {
    if (silences.size() >= SILENCES_UNTIL_GIVING_UP) {
      return fail(points, silences.get(silences.size() - 1));
    }
    Registers registers;
    try {
      registers = table.read(client, range);
    } catch (BusException e) {
      boolean answered =
          !e.isSilence() && (e instanceof RefusedException || e instanceof DamagedReplyException);
      if (answered) {
        noteHeard();
      } else if (e.isSilence() && heard) {
        silences.add(e);
      } else {
        throw e;
      }
      return fail(points, e);
    }
    noteHeard();
    for (Point<?> point : points) {
      RegisterRange own = point.place.range();
      try {
        outcomes.put(
            point,
            decode(client, point, registers.slice(own.address() - range.address(), own.count())));
      } catch (BusException e) {
        outcomes.put(point, e);
      }
    }
    return null;
  }

  private void noteHeard() {
    heard = true;
    silences.clear();
  }

  private BusException fail(List<Point<?>> points, BusException failure) {
    points.forEach(point -> outcomes.put(point, failure));
    return failure;
  }

  static <T> T decode(ModbusClient client, Point<T> point, Registers registers)
      throws BusException {
    try {
      return point.codec.decoder().apply(registers);
    } catch (IllegalArgumentException e) {
      throw new BusException(
          client.id()
              + ", "
              + point
              + ": the device holds "
              + registers
              + ", but "
              + e.getMessage()
              + ". Check the point against the device's manual.",
          client.id(),
          false);
    }
  }
}
