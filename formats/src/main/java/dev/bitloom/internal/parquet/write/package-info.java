/** Writes Parquet. Hardwood encodes each column chunk, and this package lays out the chunks and the footer. */
@NullMarked
package dev.bitloom.internal.parquet.write;

import org.jspecify.annotations.NullMarked;
