package dev.bitloom.vec;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Equality, hashing and printing by content. */
abstract class AbstractLongVec implements LongVec {
    private static final int SHOWN = 32;

    final void checkDecode(long from, int outLength, int offset, int count) {
        Objects.checkFromIndexSize(from, count, size());
        Objects.checkFromIndexSize(offset, count, outLength);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof AbstractLongVec that) || size() != that.size()) {
            return false;
        }
        long[] mine = new long[(int) Math.min(size(), BlockSpliterator.BLOCK)];
        long[] theirs = new long[mine.length];
        for (long from = 0; from < size(); from += mine.length) {
            int count = (int) Math.min(mine.length, size() - from);
            decode(from, mine, 0, count);
            that.decode(from, theirs, 0, count);
            if (!Arrays.equals(mine, theirs)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public int hashCode() {
        return (int) stream().reduce(1, (hash, value) -> 31 * hash + Long.hashCode(value));
    }

    @Override
    public String toString() {
        String end = size() > SHOWN ? ", ... " + (size() - SHOWN) + " more]" : "]";
        return stream().limit(SHOWN).mapToObj(Long::toString).collect(Collectors.joining(", ", "[", end));
    }
}
