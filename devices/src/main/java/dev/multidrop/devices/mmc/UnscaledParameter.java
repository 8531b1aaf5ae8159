package dev.multidrop.devices.mmc;

import dev.multidrop.devices.internal.mmc.UnscaledRow;

/**
 * A parameter whose counts do not depend on the channel's unit, decimals or time base. Only these
 * can be broadcast, and not the four that set the scaling: see {@link MmcBroadcast#write}.
 *
 * @param <T> the type of its value
 */
public sealed interface UnscaledParameter<T> extends MmcParameter<T> permits UnscaledRow {}
