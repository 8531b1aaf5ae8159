/** What the simulators share. Not API. */
@NullMarked
package dev.multidrop.testkit.internal;

import org.jspecify.annotations.NullMarked;
