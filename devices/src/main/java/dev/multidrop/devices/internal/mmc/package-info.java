/** The MMC's register map, scaling and exchanges. Not API. */
@NullMarked
package dev.multidrop.devices.internal.mmc;

import org.jspecify.annotations.NullMarked;
