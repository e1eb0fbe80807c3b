/** Sequences and sets of bits, dense and sparse, and bit ranges of one word. Uses {@code io} and the bit-access core. */
@NullMarked
package dev.bitloom.bits;

import org.jspecify.annotations.NullMarked;
