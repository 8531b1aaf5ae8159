package dev.multidrop.devices.registers;

import dev.multidrop.modbus.RegisterRange;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Points whose registers overlap, so that they are read together. Most blocks have one point. */
record Block(RegisterRange range, List<Point<?>> points) {
  /** Returns the blocks of one table's points, in rising order. */
  static List<Block> of(Stream<Point<?>> points) {
    List<Block> blocks = new ArrayList<>();
    points
        .sorted(Comparator.comparingInt(point -> point.place.range().address()))
        .forEachOrdered(
            point -> {
              Block next = new Block(point.place.range(), List.of(point));
              boolean overlaps =
                  !blocks.isEmpty() && next.start() < blocks.get(blocks.size() - 1).end();
              blocks.add(overlaps ? blocks.remove(blocks.size() - 1).joined(next) : next);
            });
    return List.copyOf(blocks);
  }

  private Block joined(Block next) {
    return new Block(
        new RegisterRange(start(), Math.max(end(), next.end()) - start()),
        Stream.concat(points.stream(), next.points.stream()).toList());
  }

  /** Returns the one read that covers blocks in rising order. */
  static RegisterRange span(List<Block> blocks) {
    int start = blocks.get(0).start();
    return new RegisterRange(start, blocks.get(blocks.size() - 1).end() - start);
  }

  int start() {
    return range.address();
  }

  int end() {
    return range.address() + range.count();
  }
}
