package dev.bitloom.bits;

import java.util.Comparator;
import java.util.Spliterator;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The set bits in a range. */
final class OnesSpliterator implements Spliterator.OfLong {
    private static final int SHOWN = 32;

    private final BitVec bits;
    private final long end;
    private long from;

    OnesSpliterator(BitVec bits, long from, long end) {
        this.bits = bits;
        this.from = from;
        this.end = end;
    }

    /** The length and the first few set bits, for {@code toString}. */
    static String describe(BitVec bits) {
        String close = bits.countOnes() > SHOWN ? ", ...}" : "}";
        return bits.ones().limit(SHOWN).mapToObj(Long::toString).collect(Collectors.joining(", ", "{", close)) + " of "
                + bits.length();
    }

    static long checkFrom(long from) {
        if (from < 0) {
            throw new IndexOutOfBoundsException("A search cannot start at " + from);
        }
        return from;
    }

    @Override
    public boolean tryAdvance(LongConsumer action) {
        long next = from < end ? bits.nextSetBit(from) : -1;
        if (next < 0 || next >= end) {
            from = end;
            return false;
        }
        from = next + 1;
        action.accept(next);
        return true;
    }

    @Override
    public Spliterator.@Nullable OfLong trySplit() {
        if (end - from < 128) {
            return null;
        }
        long first = from;
        from = (from + end) >>> 1;
        return new OnesSpliterator(bits, first, from);
    }

    @Override
    public long estimateSize() {
        return end - from;
    }

    @Override
    public int characteristics() {
        return ORDERED | DISTINCT | SORTED | NONNULL;
    }

    @Override
    public @Nullable Comparator<? super Long> getComparator() {
        return null;
    }
}
