package dev.multidrop.devices.mmc;

import dev.multidrop.devices.mmc.internal.UnscaledRow;

/**
 * A parameter whose counts do not depend on the channel's unit, decimals or time base. Only these
 * can be broadcast.
 *
 * @param <T> the type of its value
 */
public sealed interface UnscaledParameter<T> extends MmcParameter<T> permits UnscaledRow {}
