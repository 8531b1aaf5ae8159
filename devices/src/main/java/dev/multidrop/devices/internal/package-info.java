/** What the facades of different devices share. Not API. */
@NullMarked
package dev.multidrop.devices.internal;

import org.jspecify.annotations.NullMarked;
