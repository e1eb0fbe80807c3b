/** The writer and reader of serialised forms. Uses {@code error} and the bit-access core. */
@NullMarked
package dev.bitloom.io;

import org.jspecify.annotations.NullMarked;
