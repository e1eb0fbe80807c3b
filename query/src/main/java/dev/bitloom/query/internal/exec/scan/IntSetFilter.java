package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.IntChunk;
import dev.bitloom.query.internal.expr.ValueRange;
import java.util.Arrays;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** A test of integer chunks for a set of values, and perhaps for null, on packed values where the encoding can. */
final class IntSetFilter {
    private static final int MAX_PASSES = 3;
    // If the encoding cannot test a bitmap, up to this many passes, one for each range, are quicker than looking up
    // each row.
    private static final int MAX_PASSES_WITHOUT_BITMAP = 12;
    private static final long MAX_BITMAP = 1 << 23;

    final LongRangeSet ranges;
    final boolean nulls;
    private final ValueRange bounds;
    private volatile long @Nullable [] members;

    /** No chunk that is tested has a value outside the bounds. */
    IntSetFilter(LongRangeSet ranges, boolean nulls, ValueRange bounds) {
        this.ranges = ranges;
        this.nulls = nulls;
        this.bounds = bounds;
    }

    /** For the values that a bitmap has, whose first bit stands for the least of the bounds. */
    static IntSetFilter ofBits(long[] bits, ValueRange bounds, boolean nulls) {
        IntSetFilter filter = new IntSetFilter(LongRangeSet.ofBits(bits, bounds), nulls, bounds);
        filter.members = bits;
        return filter;
    }

    /** Whether a bit for each value within some bounds takes little memory, or not much more than the ranges do. */
    static boolean suitsBitmap(LongRangeSet ranges, ValueRange bounds) {
        long span = bounds.max() - bounds.min();
        return span >= 0 && span < Math.min(1 << 30, MAX_BITMAP + 2048L * ranges.count());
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
        int from = ranges.from(chunk.min());
        int to = ranges.until(chunk.max());
        boolean holes = to - from > 1 && ranges.low(from) <= chunk.min() && ranges.high(to - 1) >= chunk.max();
        int passes = to - from - (holes ? 1 : 0);

        if (to - from == 1) {
            range(at, chunk, ranges.low(from), ranges.high(from), selection);
        } else if (passes > MAX_PASSES
                && (members != null || suitsBitmap(ranges, bounds))
                && chunk.values().filterMembers(bounds.min(), members(), selection, at.scratch)) {
            at.counters.filteredPacked.increment();
        } else if (passes <= MAX_PASSES_WITHOUT_BITMAP) {
            byPasses(at, chunk, from, passes, holes, selection);
        } else if (members != null && Bitmaps.count(selection, 0, at.words()) * SelectedBlocks.SPARSE > at.rows()) {
            at.decode(chunk).values().filterMembers(bounds.min(), members(), selection, at.scratch);
        } else if (members != null) {
            long[] bits = members();
            byRow(at, chunk, selection, value -> Bitmaps.get(bits, (int) (value - bounds.min())));
        } else {
            byRow(at, chunk, selection, ranges::contains);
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

    /** Takes out each range in turn, or with {@code holes} each gap between them. */
    private void byPasses(ScanCursor at, IntChunk chunk, int from, int passes, boolean holes, long[] selection) {
        int words = at.words();
        long[] rest = at.scratch.takeLongs(words);
        long[] found = at.scratch.takeLongs(words);
        System.arraycopy(selection, 0, rest, 0, words);
        for (int i = from; i < from + passes; i++) {
            System.arraycopy(rest, 0, found, 0, words);
            range(
                    at,
                    chunk,
                    holes ? ranges.high(i) + 1 : ranges.low(i),
                    holes ? ranges.low(i + 1) - 1 : ranges.high(i),
                    found);
            Bitmaps.andNot(rest, found, words);
        }
        if (holes) {
            System.arraycopy(rest, 0, selection, 0, words);
        } else {
            Bitmaps.andNot(selection, rest, words);
        }
        at.scratch.releaseLongs();
        at.scratch.releaseLongs();
    }

    private long[] members() {
        long[] known = members;
        long[] bits = known == null ? ranges.members(bounds) : known;
        members = bits;
        return bits;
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
