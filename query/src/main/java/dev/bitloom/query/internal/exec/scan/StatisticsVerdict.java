package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.internal.filter.LongRangeSet;

/** How many rows of a row group meet a condition, as far as statistics tell. */
enum StatisticsVerdict {
    NONE,
    SOME,
    ALL;

    /** Whether none, some or all of the values from {@code min} to {@code max} are in a set. */
    static StatisticsVerdict of(LongRangeSet set, long min, long max) {
        int index = set.from(min);
        if (index == set.count() || set.low(index) > max) {
            return NONE;
        }
        return set.low(index) <= min && set.high(index) >= max ? ALL : SOME;
    }
}
