/** Simulated lines to try the other commands on. */
@NullMarked
package dev.multidrop.examples.simulate;

import org.jspecify.annotations.NullMarked;
