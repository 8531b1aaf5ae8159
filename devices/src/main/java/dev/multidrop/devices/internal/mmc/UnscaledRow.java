package dev.multidrop.devices.internal.mmc;

import static java.util.Objects.requireNonNull;

import dev.multidrop.devices.mmc.MmcParameter;
import dev.multidrop.devices.mmc.UnscaledParameter;

/** A parameter that means the same on every channel. */
public record UnscaledRow<T>(String mnemonic, int address, UnscaledCodec<T> codec)
    implements UnscaledParameter<T> {
  /** The sealed hierarchy leaves no other kind of parameter that is not a {@link ScaledRow}. */
  static <T> UnscaledRow<T> of(MmcParameter<T> parameter) {
    return (UnscaledRow<T>) requireNonNull(parameter, "parameter");
  }

  @Override
  public String toString() {
    return mnemonic;
  }
}
