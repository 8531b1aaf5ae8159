package dev.multidrop.examples.access;

import static java.util.Objects.requireNonNullElse;

import dev.multidrop.core.Bus;
import dev.multidrop.examples.cli.Endpoint;
import dev.multidrop.examples.cli.Example;
import dev.multidrop.examples.cli.Session;
import dev.multidrop.examples.cli.Table;
import dev.multidrop.modbus.Bits;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Reads any of the four Modbus tables. */
@Command(name = "read", description = "Reads registers or bits of a Modbus device.")
public final class Read extends Example {
  @Mixin private Endpoint endpoint = new Endpoint(Endpoint.PATIENT);
  @Mixin private Location location = new Location();

  @Option(
      names = "--count",
      paramLabel = "N",
      description = "How many registers or bits (default: those of one value).")
  private @Nullable Integer count;

  @Override
  protected void run(Session session) throws IOException {
    int unit = location.unit();
    int first = location.address();
    ValueType type = location.type();
    int size = requireNonNullElse(count, type.width);
    if (size % type.width != 0) {
      throw new IllegalArgumentException(
          String.format(
              "--count counts registers, and each %s takes %s. For %s of them, give --count %s.",
              type, type.width, size, (long) size * type.width));
    }
    Table table;
    try (Bus bus = endpoint.open(session)) {
      ModbusClient device = ModbusClient.of(bus, unit);
      table =
          location.explaining(
              () ->
                  switch (location.table()) {
                    case COIL -> rows(device.readCoils(first, size));
                    case DISCRETE -> rows(device.readDiscreteInputs(first, size));
                    case INPUT -> rows(device.readInputRegisters(first, size), type);
                    case HOLDING -> rows(device.readHoldingRegisters(first, size), type);
                  });
    }
    table.print(session.out());
  }

  private Table rows(Bits bits) {
    Table table = new Table(location.table().name(), "VALUE");
    for (int i = 0; i < bits.size(); i++) {
      table.add(Integer.toString(location.address() + i), bits.get(i) ? "1" : "0");
    }
    return table;
  }

  private Table rows(Registers registers, ValueType type) {
    Table table = new Table(location.table().name(), "VALUE", "BYTES");
    int width = type == ValueType.TEXT ? registers.size() : type.width;
    for (int i = 0; i < registers.size(); i += width) {
      Registers value = registers.slice(i, width);
      table.add(
          Integer.toString(location.address() + i),
          type.format(value, location.order()),
          value.toBytes().toHex());
    }
    return table;
  }
}
