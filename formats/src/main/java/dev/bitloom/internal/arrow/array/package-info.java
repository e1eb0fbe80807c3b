/**
 * Converts between Arrow's arrays and batches. Vectors and IPC files are both read as bare buffers by one decoder, so
 * reading a file needs no allocator and none of Arrow's JVM flags.
 */
@NullMarked
package dev.bitloom.internal.arrow.array;

import org.jspecify.annotations.NullMarked;
