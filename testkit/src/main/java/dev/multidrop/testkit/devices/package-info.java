/**
 * Simulators of the supported models. They are written from the manuals, with their own scaling and
 * register tables, so that a mistake in a facade cannot cancel out against the same mistake here.
 */
@NullMarked
package dev.multidrop.testkit.devices;

import org.jspecify.annotations.NullMarked;
