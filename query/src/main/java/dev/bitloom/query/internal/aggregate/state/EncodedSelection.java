package dev.bitloom.query.internal.aggregate.state;

import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.IntChunk;
import dev.bitloom.internal.chunk.Scratch;
import org.jspecify.annotations.Nullable;

/** Some rows of a chunk that is still encoded, none of them null. The aggregates of a column share it. */
public final class EncodedSelection {
    final Chunk chunk;
    final long[] selection;
    final int count;
    final Scratch scratch;
    private long @Nullable [] extremes;

    public EncodedSelection(Chunk chunk, long[] selection, int count, Scratch scratch) {
        this.chunk = chunk;
        this.selection = selection;
        this.count = count;
        this.scratch = scratch;
    }

    public boolean isOf(Chunk other) {
        return chunk == other;
    }

    public boolean isEmpty() {
        return count == 0;
    }

    /** The least and the greatest value, found in one pass, or null if the chunk would have to be decoded. */
    long @Nullable [] extremes() {
        if (extremes == null && chunk instanceof IntChunk ints && !ints.wide()) {
            long[] found = new long[2];
            extremes = ints.values().minMax(selection, found, scratch) ? found : null;
        }
        return extremes;
    }
}
