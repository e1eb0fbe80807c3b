package dev.bitloom.query.internal.scan;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.IntChunk;
import dev.bitloom.internal.chunk.IntEncoding;
import dev.bitloom.internal.kernel.Kernels;
import dev.bitloom.query.internal.expr.Frame;
import dev.bitloom.query.internal.expr.Range;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** A test of integer chunks for a set of values, and perhaps for null, on packed values where the encoding can. */
final class Membership {
    private static final int MAX_PASSES = 3;
    private static final long MAX_BITMAP = 1 << 22;

    final Ranges ranges;
    final boolean nulls;
    private final Range bounds;
    private volatile long @Nullable [] members;

    /** No chunk that is tested has a value outside the bounds. */
    Membership(Ranges ranges, boolean nulls, Range bounds) {
        this.ranges = ranges;
        this.nulls = nulls;
        this.bounds = bounds;
    }

    /** Joins what is known of a chunk's values with its nulls. */
    Verdict decide(Chunk chunk, Verdict values) {
        Verdict ofNulls = nulls ? Verdict.ALL : Verdict.NONE;
        if (chunk.nullCount() == chunk.rows()) {
            return ofNulls;
        }
        return chunk.nullCount() == 0 || values == ofNulls ? values : Verdict.SOME;
    }

    /** Runs a filter that may keep or clear null rows, and then puts those right. */
    void withNulls(Cursor at, Chunk chunk, long[] selection, Runnable filter) {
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

    void filter(Cursor at, IntChunk chunk, long[] selection) {
        int from = ranges.from(chunk.min());
        int to = ranges.until(chunk.max());
        boolean holes = to - from > 1 && ranges.low(from) <= chunk.min() && ranges.high(to - 1) >= chunk.max();
        int passes = to - from - (holes ? 1 : 0);
        boolean small = bounds.max() - bounds.min() >= 0 && bounds.max() - bounds.min() < MAX_BITMAP;
        if (to - from == 1) {
            range(at, chunk, ranges.low(from), ranges.high(from), selection);
        } else if (passes > 1 && small && (passes > MAX_PASSES || bounds.max() - bounds.min() < 512)) {
            byBitmap(at, chunk.values(), selection);
        } else if (passes <= MAX_PASSES) {
            byPasses(at, chunk, from, passes, holes, selection);
        } else {
            decoded(at, chunk.values(), selection, ranges::contains);
        }
    }

    static void range(Cursor at, IntChunk chunk, long low, long high, long[] selection) {
        IntEncoding values = chunk.values();
        if (values.filter(Math.max(low, chunk.min()), Math.min(high, chunk.max()), selection, at.scratch)) {
            at.tally.packed.increment();
            return;
        }
        at.tally.decoded.increment();
        long[] block = at.scratch.takeLongs(Frame.BLOCK);
        for (int from = 0; from < at.rows(); from += Frame.BLOCK) {
            int count = Math.min(Frame.BLOCK, at.rows() - from);
            if (Bitmaps.count(selection, from >>> 6, Bitmaps.words(from + count)) > 0) {
                values.decode(from, count, block, at.scratch);
                Kernels.BEST.filter(block, count, low, high, selection, from >>> 6);
            }
        }
        at.scratch.releaseLongs();
    }

    /** Takes out each range in turn, or with {@code holes} each gap between them. */
    private void byPasses(Cursor at, IntChunk chunk, int from, int passes, boolean holes, long[] selection) {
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

    private void byBitmap(Cursor at, IntEncoding values, long[] selection) {
        long[] known = members;
        long[] bits = known == null ? ranges.members(bounds) : known;
        members = bits;
        if (values.filterMembers(bounds.min(), bits, selection, at.scratch)) {
            at.tally.packed.increment();
        } else {
            decoded(at, values, selection, value -> Bitmaps.get(bits, (int) (value - bounds.min())));
        }
    }

    private static void decoded(Cursor at, IntEncoding values, long[] selection, LongPredicate test) {
        at.tally.decoded.increment();
        long[] block = at.scratch.takeLongs(Frame.BLOCK);
        for (int from = 0; from < at.rows(); from += Frame.BLOCK) {
            int count = Math.min(Frame.BLOCK, at.rows() - from);
            int end = Bitmaps.words(from + count);
            if (Bitmaps.count(selection, from >>> 6, end) > 0) {
                values.decode(from, count, block, at.scratch);
            }
            for (int word = from >>> 6; word < end; word++) {
                long kept = 0;
                for (long bits = selection[word]; bits != 0; bits &= bits - 1) {
                    int bit = Long.numberOfTrailingZeros(bits);
                    kept |= (test.test(block[(word << 6) - from + bit]) ? 1L : 0L) << bit;
                }
                selection[word] = kept;
            }
        }
        at.scratch.releaseLongs();
    }
}
