/**
 * What the engine sees of stored data: snapshots, chunks and their shortcuts. The encodings implement it, so a new
 * encoding changes nothing in the engine. Everything but {@code Scratch} is immutable to its readers and shared between
 * threads.
 */
@NullMarked
package dev.bitloom.internal.chunk;

import org.jspecify.annotations.NullMarked;
