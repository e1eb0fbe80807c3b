/**
 * Parquet input, and the only package that knows Hardwood. Hardwood parses the footer and decodes pages; the walk over
 * the pages is done here, on the caller's threads, so that every loop is bounded and one page of a column is in memory.
 * That uses classes outside Hardwood's public API, so its version is fixed. No Arrow class is loaded.
 */
@NullMarked
package dev.bitloom.internal.parquet;

import org.jspecify.annotations.NullMarked;
