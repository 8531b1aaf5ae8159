package dev.multidrop.devices.ex9000;

/** What a -M module speaks after power-on. */
public enum Protocol {
  /** DCON ASCII, which the manuals call normal mode. */
  DCON,
  /** Modbus RTU: the factory setting of the -M models. */
  MODBUS_RTU
}
