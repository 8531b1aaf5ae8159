/**
 * The facades: one for each model, in engineering units. Creating one does no I/O. Their calls
 * block, are safe from any thread, and throw {@link dev.multidrop.core.BusException}; a bad
 * argument throws {@link IllegalArgumentException} before anything is sent.
 */
@NullMarked
package dev.multidrop.devices;

import org.jspecify.annotations.NullMarked;
