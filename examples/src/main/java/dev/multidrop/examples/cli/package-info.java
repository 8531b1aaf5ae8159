/** What all commands share: their streams, common options, and the reading of arguments. */
@NullMarked
package dev.multidrop.examples.cli;

import org.jspecify.annotations.NullMarked;
