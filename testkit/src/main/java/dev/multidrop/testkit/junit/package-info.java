/** The JUnit 5 extension. Only this package needs JUnit. */
@NullMarked
package dev.multidrop.testkit.junit;

import org.jspecify.annotations.NullMarked;
