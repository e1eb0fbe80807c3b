/**
 * Decompresses and decodes one Parquet page. Pages are expanded a window at a time, so that a page of any size takes
 * little memory, and dictionary indices stay packed. Only the LZ4 and Brotli codecs go through Hardwood.
 */
@NullMarked
package dev.bitloom.internal.parquet.page;

import org.jspecify.annotations.NullMarked;
