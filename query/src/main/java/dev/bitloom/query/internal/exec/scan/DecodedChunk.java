package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.IntChunk;
import dev.bitloom.internal.chunk.IntEncoding;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.kernel.Kernels;

/**
 * The values of a chunk that had to be decoded to be filtered. They are kept while its row group is read, because a
 * query that filters a column often reads it too.
 */
final class DecodedChunk implements IntChunk, IntEncoding {
    private IntChunk source = this;
    private long[] values = {};

    void load(IntChunk chunk, Scratch scratch) {
        if (values.length < chunk.rows() + Values.SLACK) {
            values = new long[chunk.rows() + Values.SLACK];
        }
        source = chunk;
        chunk.values().decode(0, chunk.rows(), values, scratch);
    }

    void forget() {
        source = this;
    }

    boolean isOf(Chunk chunk) {
        return chunk == source;
    }

    @Override
    public int rows() {
        return source.rows();
    }

    @Override
    public int nullCount() {
        return source.nullCount();
    }

    @Override
    public void validity(long[] words) {
        source.validity(words);
    }

    @Override
    public boolean wide() {
        return false;
    }

    @Override
    public long min() {
        return source.min();
    }

    @Override
    public long max() {
        return source.max();
    }

    @Override
    public IntEncoding values() {
        return this;
    }

    @Override
    public void decode(int from, int count, Values out, Scratch scratch) {
        if (nullCount() > 0) {
            source.decode(from, count, out, scratch);
        } else {
            decode(from, count, prepare(out, count), scratch);
        }
    }

    @Override
    public void gather(int[] rows, int count, Values out, Scratch scratch) {
        if (nullCount() > 0) {
            source.gather(rows, count, out, scratch);
        } else {
            gather(rows, count, prepare(out, count), scratch);
        }
    }

    private long[] prepare(Values out, int count) {
        out.reset(count);
        ((Ints) out).bound(min(), max());
        return ((Ints) out).values;
    }

    @Override
    public void decode(int from, int count, long[] out, Scratch scratch) {
        System.arraycopy(values, from, out, 0, count);
    }

    @Override
    public void gather(int[] rows, int count, long[] out, Scratch scratch) {
        for (int i = 0; i < count; i++) {
            out[i] = values[rows[i]];
        }
    }

    @Override
    public boolean filter(long low, long high, long[] selection, Scratch scratch) {
        Kernels.BEST.filter(values, rows(), low, high, selection, 0);
        return true;
    }

    @Override
    public boolean sum(long[] selection, long[] out, Scratch scratch) {
        out[0] = Kernels.BEST.sum(values, rows(), selection);
        return true;
    }

    @Override
    public boolean filterMembers(long base, long[] members, long[] selection, Scratch scratch) {
        Bitmaps.keepMembers(values, rows(), base, members, selection);
        return true;
    }
}
