/** The parts of the simulated EX-9000 modules. Not API. */
@NullMarked
package dev.multidrop.testkit.internal.ex9000;

import org.jspecify.annotations.NullMarked;
