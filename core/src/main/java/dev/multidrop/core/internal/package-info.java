/** Helpers that Multidrop's modules share. Not API: anything here may change in any release. */
@NullMarked
package dev.multidrop.core.internal;

import org.jspecify.annotations.NullMarked;
