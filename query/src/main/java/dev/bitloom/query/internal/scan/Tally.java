package dev.bitloom.query.internal.scan;

import java.util.concurrent.atomic.LongAdder;

/** What a scan did, for {@code EXPLAIN ANALYZE}. */
public final class Tally {
    final LongAdder skipped = new LongAdder();
    final LongAdder packed = new LongAdder();
    final LongAdder summarised = new LongAdder();
    final LongAdder decoded = new LongAdder();
    final LongAdder rows = new LongAdder();
    int rowGroups;

    @Override
    public String toString() {
        return "row groups: " + rowGroups + ", skipped: " + skipped + "; chunks filtered while packed: " + packed
                + ", aggregated while packed: " + summarised + ", decoded: " + decoded + "; rows: " + rows;
    }
}
