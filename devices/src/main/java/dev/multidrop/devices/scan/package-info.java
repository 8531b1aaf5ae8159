/** The {@link dev.multidrop.devices.scan.BusScan}, which finds out what is on a line. */
@NullMarked
package dev.multidrop.devices.scan;

import org.jspecify.annotations.NullMarked;
