/** Packed vectors of integers behind one read interface, {@link dev.bitloom.vec.LongVec}. Uses {@code codes}, {@code io}, the kernels and the bit-access core. */
@NullMarked
package dev.bitloom.vec;

import org.jspecify.annotations.NullMarked;
