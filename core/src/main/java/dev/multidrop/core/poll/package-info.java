/** The {@link dev.multidrop.core.poll.Poller}, which runs bus calls at fixed periods. */
@NullMarked
package dev.multidrop.core.poll;

import org.jspecify.annotations.NullMarked;
