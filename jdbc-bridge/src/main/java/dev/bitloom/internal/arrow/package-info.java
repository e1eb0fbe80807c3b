/**
 * Arrow in and out. Vectors and IPC files are both read as bare buffers by one decoder, so reading a file needs no
 * allocator and none of Arrow's JVM flags, and touches only the columns that are asked for.
 */
@NullMarked
package dev.bitloom.internal.arrow;

import org.jspecify.annotations.NullMarked;
