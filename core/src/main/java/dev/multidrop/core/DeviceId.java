package dev.multidrop.core;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Names one device on a line. The clients and facades give theirs as {@code id()}.
 *
 * @param protocol such as {@code "Modbus"} or {@code "DCON"}
 * @param address the address as that protocol writes it, such as {@code "17"} or {@code "0A"}
 */
public record DeviceId(String protocol, String address) {
  /**
   * Creates an id. Neither part may be null.
   *
   * @param protocol the protocol's name
   * @param address the address as text
   */
  public DeviceId {
    requireNonNull(protocol, "protocol");
    requireNonNull(address, "address");
  }

  // Written out because the generated ones are slow until the JIT has inlined them.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DeviceId that
        && address.equals(that.address)
        && protocol.equals(that.protocol);
  }

  @Override
  public int hashCode() {
    return 31 * protocol.hashCode() + address.hashCode();
  }

  /** {@return text such as {@code Modbus device 17}} */
  @Override
  public String toString() {
    return protocol + " device " + address;
  }
}
