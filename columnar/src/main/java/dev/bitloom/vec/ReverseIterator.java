package dev.bitloom.vec;

import java.util.NoSuchElementException;
import java.util.PrimitiveIterator;

/** Walks backwards over blocks that are decoded forwards. */
final class ReverseIterator implements PrimitiveIterator.OfLong {
    private final LongVec vec;
    private final long[] block;
    private long undecoded;
    private int left;

    ReverseIterator(LongVec vec) {
        this.vec = vec;
        this.undecoded = vec.size();
        this.block = new long[(int) Math.min(undecoded, BlockSpliterator.BLOCK)];
    }

    @Override
    public boolean hasNext() {
        return left > 0 || undecoded > 0;
    }

    @Override
    public long nextLong() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        if (left == 0) {
            left = (int) Math.min(undecoded, block.length);
            undecoded -= left;
            vec.decode(undecoded, block, 0, left);
        }
        return block[--left];
    }
}
