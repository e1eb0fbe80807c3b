/** Writes plans for people to read. */
@NullMarked
package dev.bitloom.query.internal.explain;

import org.jspecify.annotations.NullMarked;
