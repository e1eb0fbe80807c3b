/** Tables from and to Apache Arrow's vectors, readers and IPC files. */
@NullMarked
package dev.bitloom.arrow;

import org.jspecify.annotations.NullMarked;
