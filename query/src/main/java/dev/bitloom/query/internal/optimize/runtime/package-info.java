/** Rules that need what only a run knows: the sizes of its tables, and the columns and keys that are wanted of a step. */
@NullMarked
package dev.bitloom.query.internal.optimize.runtime;

import org.jspecify.annotations.NullMarked;
