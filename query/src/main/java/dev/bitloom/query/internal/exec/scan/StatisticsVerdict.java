package dev.bitloom.query.internal.exec.scan;

/** How many rows of a row group meet a condition, as far as statistics tell. */
enum StatisticsVerdict {
    NONE,
    SOME,
    ALL
}
