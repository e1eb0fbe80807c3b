/**
 * Scans a Parquet file in place. It skips row groups by statistics, dictionaries and Bloom filters, skips pages by the
 * page index, and assembles the pages that remain into chunks.
 */
@NullMarked
package dev.bitloom.internal.parquet.read;

import org.jspecify.annotations.NullMarked;
