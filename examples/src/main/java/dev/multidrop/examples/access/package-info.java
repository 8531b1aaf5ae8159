/** The commands that read or write one device. */
@NullMarked
package dev.multidrop.examples.access;

import org.jspecify.annotations.NullMarked;
