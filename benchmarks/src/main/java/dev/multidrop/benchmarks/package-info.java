/** Speed and fault handling, beside other Modbus masters. Needs Linux and a C compiler. */
@NullMarked
package dev.multidrop.benchmarks;

import org.jspecify.annotations.NullMarked;
