package dev.multidrop.modbus;

import dev.multidrop.core.internal.Check;

/**
 * Registers that one request reads.
 *
 * @param address of the first, 0 to 65535
 * @param count how many, at least 1
 */
public record RegisterRange(int address, int count) {
  /**
   * Creates the range, and refuses one that does not fit in the address space.
   *
   * @param address of the first
   * @param count how many
   */
  public RegisterRange {
    Check.range("address", address, 0, 0xFFFF);
    Check.range("count", count, 1, 0x10000 - address);
  }

  /**
   * {@return whether a register is in this range}
   *
   * @param register its address
   */
  public boolean contains(int register) {
    return register >= address && register < address + count;
  }
}
