package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.IntChunk;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.filter.LongRangeSet;
import dev.bitloom.internal.filter.RangeSetFilter;
import dev.bitloom.query.internal.expr.ValueRange;
import java.util.Arrays;
import java.util.function.LongPredicate;

/** A test of integer chunks for a set of values, and perhaps for null, on packed values where the encoding can. */
final class IntSetFilter {
    final LongRangeSet ranges;
    final boolean nulls;
    private final RangeSetFilter values;

    /** No chunk that is tested has a value outside the bounds. */
    IntSetFilter(LongRangeSet ranges, boolean nulls, ValueRange bounds) {
        this(new RangeSetFilter(ranges, bounds.min(), bounds.max()), nulls);
    }

    private IntSetFilter(RangeSetFilter values, boolean nulls) {
        this.ranges = values.ranges();
        this.nulls = nulls;
        this.values = values;
    }

    /** For the values that a bitmap has, whose first bit stands for the least of the bounds. */
    static IntSetFilter ofBits(long[] bits, ValueRange bounds, boolean nulls) {
        return new IntSetFilter(RangeSetFilter.ofBits(bits, bounds.min(), bounds.max()), nulls);
    }

    /** Joins what is known of a chunk's values with its nulls. */
    StatisticsVerdict decide(boolean noNulls, boolean onlyNulls, StatisticsVerdict values) {
        StatisticsVerdict ofNulls = nulls ? StatisticsVerdict.ALL : StatisticsVerdict.NONE;
        if (onlyNulls) {
            return ofNulls;
        }
        return noNulls || values == ofNulls ? values : StatisticsVerdict.SOME;
    }

    /** Runs a filter that may keep or clear null rows, and then puts those right. */
    void withNulls(ScanCursor at, Chunk chunk, long[] selection, Runnable filter) {
        if (chunk.nullCount() == 0) {
            filter.run();
            return;
        }
        int words = at.words();
        long[] absent = at.scratch.takeLongs(words);
        chunk.validity(absent);
        for (int i = 0; i < words; i++) {
            absent[i] = selection[i] & ~absent[i];
            selection[i] ^= absent[i];
        }
        filter.run();
        if (nulls) {
            Bitmaps.or(selection, absent, words);
        }
        at.scratch.releaseLongs();
    }

    void filter(ScanCursor at, IntChunk chunk, long[] selection) {
        values.filter(new ScannedChunk(at, chunk), selection, at.scratch);
    }

    /** A chunk under a scan's cursor, which counts the work and keeps decoded values for the next condition. */
    private record ScannedChunk(ScanCursor at, IntChunk chunk) implements RangeSetFilter.Target {
        @Override
        public int rows() {
            return at.rows();
        }

        @Override
        public long min() {
            return chunk.min();
        }

        @Override
        public long max() {
            return chunk.max();
        }

        // Many passes pay, because the chunk is decoded at most once for all of them.
        @Override
        public int maxPasses() {
            return 12;
        }

        @Override
        public void keepRange(long low, long high, long[] selection, Scratch scratch) {
            range(at, chunk, low, high, selection);
        }

        @Override
        public boolean keepPackedMembers(long base, long[] bitmap, long[] selection, Scratch scratch) {
            boolean done = chunk.values().filterMembers(base, bitmap, selection, scratch);
            if (done) {
                at.counters.filteredPacked.increment();
            }
            return done;
        }

        @Override
        public void keepByLookup(RangeSetFilter filter, long[] selection, Scratch scratch) {
            long[] bitmap = filter.bitmap();
            long base = filter.base();
            if (bitmap == null) {
                byRow(at, chunk, selection, filter.ranges()::contains);
            } else if (Bitmaps.count(selection, 0, at.words()) * SelectedBlocks.SPARSE > at.rows()) {
                at.decode(chunk).values().filterMembers(base, bitmap, selection, scratch);
            } else {
                byRow(at, chunk, selection, value -> Bitmaps.get(bitmap, (int) (value - base)));
            }
        }
    }

    static void range(ScanCursor at, IntChunk chunk, long low, long high, long[] selection) {
        long first = Math.max(low, chunk.min());
        long last = Math.min(high, chunk.max());
        if (first > last) {
            Arrays.fill(selection, 0, at.words(), 0);
        } else if (chunk.values().filter(first, last, selection, at.scratch)) {
            at.counters.filteredPacked.add(chunk instanceof DecodedChunk ? 0 : 1);
        } else if (Bitmaps.count(selection, 0, at.words()) < at.rows() / 256) {
            byRow(at, chunk, selection, value -> value >= first && value <= last);
        } else {
            at.decode(chunk).values().filter(first, last, selection, at.scratch);
        }
    }

    private static void byRow(ScanCursor at, IntChunk chunk, long[] selection, LongPredicate test) {
        at.counters.decoded.increment();
        int count = Bitmaps.count(selection, 0, at.words());
        int[] rows = at.scratch.takeInts(count);
        long[] values = at.scratch.takeLongs(count);
        Bitmaps.positions(selection, 0, at.words(), rows);
        chunk.values().gather(rows, count, values, at.scratch);
        for (int i = 0; i < count; i++) {
            selection[rows[i] >>> 6] &= ~((test.test(values[i]) ? 0L : 1L) << rows[i]);
        }
        at.scratch.releaseLongs();
        at.scratch.releaseInts();
    }
}
