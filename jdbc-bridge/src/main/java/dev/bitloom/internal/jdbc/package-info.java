/** Reads the result sets of other drivers. */
@NullMarked
package dev.bitloom.internal.jdbc;

import org.jspecify.annotations.NullMarked;
