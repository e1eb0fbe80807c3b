/** Arithmetic and the functions of numbers. */
@NullMarked
package dev.bitloom.query.internal.function.number;

import org.jspecify.annotations.NullMarked;
