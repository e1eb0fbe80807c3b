package dev.bitloom.internal.rowgroup;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.chunk.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * One thread's way through row groups. It cuts them into slices of at most {@link Snapshot#MAX_ROWS} rows, fewer where
 * rows are long, and reads nothing of a column until its chunk is asked for.
 */
public interface RowGroupReader extends AutoCloseable {
    /** Moves to just before a range of the rows of a row group. Only a group of more than one slice is ever divided. */
    void open(int rowGroup, long from, long to);

    /**
     * Moves to the next slice and returns its number of rows, or 0 at the end of the range.
     *
     * @param tested columns whose {@linkplain #sliceStatistics statistics} will be asked for, which may decide where
     *     the slice ends
     */
    int next(int[] tested);

    /** What is known of the slice, or null if that is no more than of its row group. */
    default @Nullable ChunkStatistics sliceStatistics(int column) {
        return null;
    }

    /**
     * A column of the slice, valid until the next slice. Rows outside the selection, if one is given, may come as
     * nulls. It is asked for once, and threads may ask for different columns at the same time.
     */
    Chunk chunk(int column, long @Nullable [] selection);

    /**
     * Whether the chunk that it has just given has values that the statistics deny.
     *
     * @param thorough whether to check floats, strings and wide integers too, which takes a pass over them
     */
    default boolean contradictsStatistics(int column, Chunk chunk, boolean thorough) {
        return false;
    }

    /**
     * Checks the floats, strings or wide integers of the chunk that it has just given against their bounds, as it checks
     * other integers and nulls unasked. It may fail with {@link FalseStatistics} as the cause.
     */
    default void checkBounds(int column, Chunk chunk) {}

    /** The dictionary to which every value of the row group's column refers, if there is one. */
    default @Nullable Dictionary dictionary(int column) {
        return null;
    }

    /** False only if the row group's column has none of these values, which are not null. */
    default boolean mayContain(int column, Values values) {
        return true;
    }

    /** Throws if a file has been changed in place, so that what was read of it may be wrong. */
    default void confirm() {}

    /** The memory of its buffers. */
    default long sizeInBytes() {
        return 0;
    }

    @Override
    default void close() {}
}
