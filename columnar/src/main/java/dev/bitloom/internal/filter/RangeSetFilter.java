package dev.bitloom.internal.filter;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.chunk.Scratch;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the rows of a chunk whose values are in a set, and chooses how: with a few range filters, with one test of the
 * packed values against a bitmap, or by looking up each value. It may keep or clear null rows. Threads may share it.
 */
public final class RangeSetFilter {
    /** Up to this many range filters are quicker than a test against a bitmap. */
    public static final int FEW_PASSES = 3;

    private static final long MAX_BITMAP = 1 << 23;

    private final LongRangeSet ranges;
    private final long min;
    private final long max;
    private volatile long @Nullable [] members;

    /** The chunk that is filtered. Its owner decides how values are decoded where the encoding has no shortcut. */
    public interface Target {
        int rows();

        /** No value is less. */
        long min();

        /** No value is greater. */
        long max();

        /** How many range filters are quicker than {@link #keepByLookup}. */
        int maxPasses();

        void keepRange(long low, long high, long[] selection, Scratch scratch);

        /** Tests the packed values against a bitmap whose first bit stands for the base, or returns false. */
        boolean keepPackedMembers(long base, long[] bitmap, long[] selection, Scratch scratch);

        /** Looks up each selected value in the filter's set. */
        void keepByLookup(RangeSetFilter filter, long[] selection, Scratch scratch);
    }

    /** No chunk that is tested may have a value outside {@code min} to {@code max}. */
    public RangeSetFilter(LongRangeSet ranges, long min, long max) {
        this.ranges = ranges;
        this.min = min;
        this.max = max;
    }

    /** For the values that a bitmap has, whose first bit stands for {@code min}. */
    public static RangeSetFilter ofBits(long[] bits, long min, long max) {
        RangeSetFilter filter = new RangeSetFilter(LongRangeSet.ofBits(bits, min, max), min, max);
        filter.members = bits;
        return filter;
    }

    /** Whether a bit for each value within some bounds takes little memory, or not much more than the ranges do. */
    public static boolean suitsBitmap(LongRangeSet ranges, long min, long max) {
        long span = max - min;
        return span >= 0 && span < Math.min(1 << 30, MAX_BITMAP + 2048L * ranges.count());
    }

    public LongRangeSet ranges() {
        return ranges;
    }

    /** The value that the first bit of {@link #bitmap} stands for. */
    public long base() {
        return min;
    }

    /** The set as a bitmap, or null if none has been made. */
    public long @Nullable [] bitmap() {
        return members;
    }

    /** Clears the bits of the rows whose values are not in the set. */
    public void filter(Target chunk, long[] selection, Scratch scratch) {
        int from = ranges.from(chunk.min());
        int to = ranges.until(chunk.max());
        // If the set holds both ends of the chunk's range, it has one gap fewer than it has ranges.
        boolean gaps = to - from > 1 && ranges.low(from) <= chunk.min() && ranges.high(to - 1) >= chunk.max();
        int passes = to - from - (gaps ? 1 : 0);

        if (to - from == 1) {
            chunk.keepRange(ranges.low(from), ranges.high(from), selection, scratch);
            return;
        }
        if (passes > FEW_PASSES
                && (members != null || suitsBitmap(ranges, min, max))
                && chunk.keepPackedMembers(min, makeBitmap(), selection, scratch)) {
            return;
        }
        if (passes <= chunk.maxPasses()) {
            byPasses(chunk, from, passes, gaps, selection, scratch);
        } else {
            chunk.keepByLookup(this, selection, scratch);
        }
    }

    /** Finds the rows of each range in turn and keeps them, or finds those of each gap and drops them. */
    private void byPasses(Target chunk, int from, int passes, boolean gaps, long[] selection, Scratch scratch) {
        int words = Bitmaps.words(chunk.rows());
        long[] rest = scratch.takeLongs(words);
        long[] found = scratch.takeLongs(words);
        System.arraycopy(selection, 0, rest, 0, words);
        for (int i = from; i < from + passes; i++) {
            System.arraycopy(rest, 0, found, 0, words);
            chunk.keepRange(
                    gaps ? ranges.high(i) + 1 : ranges.low(i),
                    gaps ? ranges.low(i + 1) - 1 : ranges.high(i),
                    found,
                    scratch);
            Bitmaps.andNot(rest, found, words);
        }
        if (gaps) {
            System.arraycopy(rest, 0, selection, 0, words);
        } else {
            Bitmaps.andNot(selection, rest, words);
        }
        scratch.releaseLongs();
        scratch.releaseLongs();
    }

    private long[] makeBitmap() {
        long[] known = members;
        long[] bits = known == null ? ranges.members(min, max) : known;
        members = bits;
        return bits;
    }
}
