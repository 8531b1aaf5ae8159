package dev.multidrop.devices.registers;

import dev.multidrop.modbus.Registers;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Turns a point's registers into its value and back. Both ways throw {@link
 * IllegalArgumentException} with the reason for what does not fit.
 *
 * @param sharedBits for a point that shares its registers with others, ones in the bits that are
 *     its own; null if it has them to itself
 * @param unreadable what stands for the value when it could not be read; null if nothing can
 */
record Codec<T>(
    Function<Registers, T> decoder,
    Function<T, Registers> encoder,
    @Nullable Registers sharedBits,
    @Nullable T unreadable) {
  static final Codec<Boolean> BIT =
      new Codec<>(bit -> bit.unsigned(0) != 0, on -> Registers.of(on ? 1 : 0));

  Codec(Function<Registers, T> decoder, Function<T, Registers> encoder) {
    this(decoder, encoder, null, null);
  }
}
