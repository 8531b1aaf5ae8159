/** The command that tests the library's assumptions against the devices on a line. */
@NullMarked
package dev.multidrop.examples.check;

import org.jspecify.annotations.NullMarked;
