/** {@link dev.multidrop.dcon.DconClient}, its commands, and the codec beneath them. */
@NullMarked
package dev.multidrop.dcon;

import org.jspecify.annotations.NullMarked;
