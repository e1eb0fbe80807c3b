/**
 * Tables as row groups of encoded chunks: their memory, snapshots, loading, appending and scanning. Uses the encodings
 * and knows no file format.
 */
@NullMarked
package dev.bitloom.internal.table;

import org.jspecify.annotations.NullMarked;
