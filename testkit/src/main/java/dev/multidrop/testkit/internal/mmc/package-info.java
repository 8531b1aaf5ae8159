/** The simulated MMC's registers, control loops and ovens. Not API. */
@NullMarked
package dev.multidrop.testkit.internal.mmc;

import org.jspecify.annotations.NullMarked;
