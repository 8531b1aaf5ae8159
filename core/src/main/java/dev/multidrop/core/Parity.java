package dev.multidrop.core;

/** The parity bit of a character on the line. */
public enum Parity {
  /** No parity bit: the factory setting of every supported device. */
  NONE,
  /** Even parity. */
  EVEN,
  /** Odd parity. */
  ODD
}
