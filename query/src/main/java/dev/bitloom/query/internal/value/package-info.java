/** Single values: their ranges, their calendar and their text. Uses only the batches of {@code columnar}. */
@NullMarked
package dev.bitloom.query.internal.value;

import org.jspecify.annotations.NullMarked;
