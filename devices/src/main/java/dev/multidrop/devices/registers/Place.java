package dev.multidrop.devices.registers;

import dev.multidrop.modbus.RegisterRange;

/** Where a point is in a device. */
record Place(Table table, RegisterRange range) {
  Place(Table table, int address, int count) {
    this(table, new RegisterRange(address, count));
  }

  void requireWritable() {
    if (table != Table.COILS && table != Table.HOLDING_REGISTERS) {
      throw new IllegalArgumentException(
          this + " cannot be written: Modbus writes only holding registers and coils");
    }
  }

  @Override
  public String toString() {
    return range.count() == 1
        ? table.noun + " " + range.address()
        : table.noun + "s " + range.address() + " to " + (range.address() + range.count() - 1);
  }
}
