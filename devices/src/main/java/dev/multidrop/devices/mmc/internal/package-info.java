/** The MMC's register map, scaling and exchanges. Not API. */
@NullMarked
package dev.multidrop.devices.mmc.internal;

import org.jspecify.annotations.NullMarked;
