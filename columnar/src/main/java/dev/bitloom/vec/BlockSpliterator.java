package dev.bitloom.vec;

import java.util.Spliterator;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Traverses a range through the vector's bulk decoder. */
final class BlockSpliterator implements Spliterator.OfLong {
    static final int BLOCK = 1024;

    private final LongVec vec;
    private final long end;
    private long next;
    private long[] block = {};
    private int taken;
    private int filled;

    BlockSpliterator(LongVec vec, long from, long to) {
        this.vec = vec;
        this.next = from;
        this.end = to;
    }

    @Override
    public boolean tryAdvance(LongConsumer action) {
        if (taken == filled && !refill()) {
            return false;
        }
        action.accept(block[taken++]);
        return true;
    }

    @Override
    public void forEachRemaining(LongConsumer action) {
        do {
            for (int i = taken; i < filled; i++) {
                action.accept(block[i]);
            }
        } while (refill());
    }

    private boolean refill() {
        taken = 0;
        filled = (int) Math.min(BLOCK, end - next);
        if (block.length < filled) {
            block = new long[filled];
        }
        vec.decode(next, block, 0, filled);
        next += filled;
        return filled > 0;
    }

    @Override
    public Spliterator.@Nullable OfLong trySplit() {
        long from = end - estimateSize();
        if (end - from < 2) {
            return null;
        }
        taken = filled;
        next = (from + end) >>> 1;
        return new BlockSpliterator(vec, from, next);
    }

    @Override
    public long estimateSize() {
        return end - next + filled - taken;
    }

    @Override
    public int characteristics() {
        return ORDERED | SIZED | SUBSIZED | NONNULL;
    }
}
