package dev.multidrop.core.spi;

/** The result of a request whose reply carries no data. */
public enum Ack {
  /** The device confirmed the request, or no reply was due. */
  DONE
}
