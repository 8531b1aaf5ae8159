/** What a new protocol or a new transport implements. Applications rarely need this package. */
@NullMarked
package dev.multidrop.core.spi;

import org.jspecify.annotations.NullMarked;
