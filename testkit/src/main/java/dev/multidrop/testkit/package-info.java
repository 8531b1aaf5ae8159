/** The {@link dev.multidrop.testkit.SimulatedLine}, its faults, and devices of your own making. */
@NullMarked
package dev.multidrop.testkit;

import org.jspecify.annotations.NullMarked;
