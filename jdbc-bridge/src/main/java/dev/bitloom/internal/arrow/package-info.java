/** Reads Arrow data in memory, from Java vectors or the C data interface, as a source of batches. */
@NullMarked
package dev.bitloom.internal.arrow;

import org.jspecify.annotations.NullMarked;
