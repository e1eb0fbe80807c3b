/** The entry point: {@link dev.bitloom.Bitloom}. */
@NullMarked
package dev.bitloom;

import org.jspecify.annotations.NullMarked;
