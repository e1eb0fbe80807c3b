package dev.bitloom.internal.chunk;

import dev.bitloom.internal.batch.Bytes;

/** Distinct strings, in no particular order, that one or more chunks refer to by position. */
public interface Dictionary {
    /** The entries, none of them null, on the heap. They cover every code of every chunk and must not be changed. */
    Bytes entries();
}
