/** Casts, and the rules that choose a common type. */
@NullMarked
package dev.bitloom.query.internal.function.cast;

import org.jspecify.annotations.NullMarked;
