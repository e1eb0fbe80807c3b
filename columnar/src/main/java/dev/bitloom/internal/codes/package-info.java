/** Writes and reads streams of variable-length codes. Not API. Uses {@code codes}, {@code io} and the bit-access core. */
@NullMarked
package dev.bitloom.internal.codes;

import org.jspecify.annotations.NullMarked;
