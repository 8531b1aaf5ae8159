package dev.multidrop.testkit.internal.ex9000;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** A relay module's outputs, safe value and power-on value. */
public final class RelayBanks {
  private final Map<RelayBank, Integer> masks = new EnumMap<>(RelayBank.class);
  private final BooleanSupplier tripped;

  public RelayBanks(BooleanSupplier tripped) {
    this.tripped = tripped;
  }

  public int bits(RelayBank bank) {
    return masks.getOrDefault(bank, 0);
  }

  public void put(RelayBank bank, int mask) {
    masks.put(bank, mask);
  }

  /**
   * Writes the bits that are in a mask. Returns false for outputs while the watchdog is tripped.
   */
  public boolean write(RelayBank bank, int mask, int value) {
    if (bank == RelayBank.OUTPUTS && tripped.getAsBoolean()) {
      return false;
    }
    put(bank, ((bits(bank) & ~mask) | (value & mask)) & RelayBank.ALL);
    return true;
  }
}
