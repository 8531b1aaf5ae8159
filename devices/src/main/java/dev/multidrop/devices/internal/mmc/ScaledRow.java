package dev.multidrop.devices.internal.mmc;

import dev.multidrop.devices.mmc.MmcParameter;

/** A parameter that depends on the channel's setup. */
public record ScaledRow<T>(String mnemonic, int address, ScaledCodec<T> codec)
    implements MmcParameter<T> {
  @Override
  public String toString() {
    return mnemonic;
  }
}
