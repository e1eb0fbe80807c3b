/** Writes Parquet. It encodes the pages, and Hardwood their headers, the indexes and the footer. */
@NullMarked
package dev.bitloom.internal.parquet.write;

import org.jspecify.annotations.NullMarked;
