/**
 * The {@link dev.multidrop.core.poll.Poller}, which runs bus calls at fixed periods, and an
 * executor that keeps a line's time.
 */
@NullMarked
package dev.multidrop.core.poll;

import org.jspecify.annotations.NullMarked;
