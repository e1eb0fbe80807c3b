/** Resolves the names and types of a statement into a plain plan, which is right as it stands. It reads no data. */
@NullMarked
package dev.bitloom.query.internal.bind;

import org.jspecify.annotations.NullMarked;
