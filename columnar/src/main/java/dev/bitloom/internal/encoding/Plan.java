package dev.bitloom.internal.encoding;

import org.jspecify.annotations.Nullable;

/**
 * An encoding's offer for some values.
 *
 * @param bits the estimated size of a value
 * @param penalty how many bits of each value the policy would give to scan a plain frame instead
 */
record Plan(double bits, double penalty, Builder builder) {
    static final Plan NONE = new Plan(Double.POSITIVE_INFINITY, 0, (values, count, encoder) -> null);

    /** Encodes all the values, or gives null if the sample misled. */
    interface Builder {
        @Nullable
        IntCoding build(long[] values, int count, IntEncoder encoder);
    }

    static Plan cheaper(Plan first, Plan second) {
        return second.cost() < first.cost() ? second : first;
    }

    double cost() {
        return bits + penalty;
    }
}
