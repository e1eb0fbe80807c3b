/** Reads and writes Arrow IPC files and streams. A scan touches only the buffers of the columns that it asks for. */
@NullMarked
package dev.bitloom.internal.arrow.ipc;

import org.jspecify.annotations.NullMarked;
