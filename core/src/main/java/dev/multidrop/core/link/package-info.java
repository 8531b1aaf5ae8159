/** The links behind the serial and TCP transports. Not API. */
@NullMarked
package dev.multidrop.core.link;

import org.jspecify.annotations.NullMarked;
