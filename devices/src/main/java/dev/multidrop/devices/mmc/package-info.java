/**
 * The parts of {@link dev.multidrop.devices.MmcController}: its channels, alarms, parameters and
 * codes. Channels, alarms, inputs, PID sets, outputs and segments all count from 1.
 */
@NullMarked
package dev.multidrop.devices.mmc;

import org.jspecify.annotations.NullMarked;
