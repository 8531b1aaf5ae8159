/** The command that shows live values. */
@NullMarked
package dev.multidrop.examples.monitor;

import org.jspecify.annotations.NullMarked;
