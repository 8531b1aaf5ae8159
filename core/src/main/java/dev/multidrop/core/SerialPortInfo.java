package dev.multidrop.core;

import java.util.Optional;

/**
 * A serial port that the system has now.
 *
 * @param name the system's name for it, such as {@code /dev/ttyUSB0} or {@code COM3}, which may
 *     change when adapters are plugged in in another order
 * @param stableName a name that stays with the adapter, under {@code /dev/serial/by-id}, or failing
 *     that with its socket, under {@code /dev/serial/by-path}; only Linux has these
 * @param description what the driver calls it, such as {@code FT232R USB UART}
 */
public record SerialPortInfo(String name, Optional<String> stableName, String description) {}
