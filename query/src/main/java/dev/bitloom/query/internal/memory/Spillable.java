package dev.bitloom.query.internal.memory;

/** Rows that can move to disk at any time, even while other threads read them. */
public interface Spillable {
    /** Moves to disk whatever is on the heap. A failure loses no row. */
    void spill();

    void close();
}
