package dev.multidrop.devices.scan;

import dev.multidrop.devices.Ex9017;
import dev.multidrop.devices.Ex9033P;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.MmcController;
import dev.multidrop.devices.RtdModule;

/** The models that a scan can identify. Each also stands for its variants. */
public enum Model {
  /** The EX-9017; its facade is an {@link Ex9017.Dcon}. */
  EX_9017("EX-9017"),
  /** The EX-9033; its facade is an {@link RtdModule.Dcon}. */
  EX_9033("EX-9033"),
  /** The EX-9033P; its facade is an {@link Ex9033P.Dcon}. */
  EX_9033P("EX-9033P"),
  /** The EX-9036; its facade is an {@link RtdModule.Dcon}. */
  EX_9036("EX-9036"),
  /** The EX-9036P; its facade is an {@link RtdModule.Dcon}. */
  EX_9036P("EX-9036P"),
  /** The EX-9015; its facade is an {@link RtdModule.Dcon}. */
  EX_9015("EX-9015"),
  /** The EX-9067D, or the EX-9066D, which behaves alike; its facade is an {@link Ex9067D}. */
  EX_9067D("EX-9067D"),
  /** The MMC; its facade is an {@link MmcController}. */
  MMC("MMC");

  private final String label;

  Model(String label) {
    this.label = label;
  }

  /** {@return the name on the housing, such as {@code EX-9033P}} */
  @Override
  public String toString() {
    return label;
  }
}
