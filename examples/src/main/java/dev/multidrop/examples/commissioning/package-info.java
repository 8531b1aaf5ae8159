/** The commands that find devices and set them up. */
@NullMarked
package dev.multidrop.examples.commissioning;

import org.jspecify.annotations.NullMarked;
