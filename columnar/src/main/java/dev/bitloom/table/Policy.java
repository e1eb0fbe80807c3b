package dev.bitloom.table;

/** How the encoder trades size against scan speed. */
public enum Policy {
    /** Never takes a variable-length code, so that every integer chunk is scanned with SIMD. */
    FAST,
    /** Takes a variable-length code only for a large saving over the best scannable encoding. The default. */
    BALANCED,
    /** Takes whatever is smallest. */
    COMPACT
}
