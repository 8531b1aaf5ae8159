/**
 * The {@link dev.multidrop.devices.watchdog.WatchdogKeeper}, which arms and feeds host watchdogs.
 */
@NullMarked
package dev.multidrop.devices.watchdog;

import org.jspecify.annotations.NullMarked;
