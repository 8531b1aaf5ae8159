/** Short programs to run and copy. */
@NullMarked
package dev.multidrop.examples;

import org.jspecify.annotations.NullMarked;
