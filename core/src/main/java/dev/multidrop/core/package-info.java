/** The {@link dev.multidrop.core.Bus}, the transports it runs on, and the errors it reports. */
@NullMarked
package dev.multidrop.core;

import org.jspecify.annotations.NullMarked;
