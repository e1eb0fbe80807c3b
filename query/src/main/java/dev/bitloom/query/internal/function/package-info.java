/**
 * Casts, operators and scalar functions. A function is one entry in the {@code define} method of its family, which
 * checks the argument types and gives the kernel.
 */
@NullMarked
package dev.bitloom.query.internal.function;

import org.jspecify.annotations.NullMarked;
