package dev.bitloom.internal.parquet.read;

import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.parquet.meta.ColumnChunk;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.internal.rowgroup.FileDictionary;
import dev.bitloom.internal.rowgroup.RowGroupReader;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads one column or field in slices of rows. A slice may start and end anywhere within a page. One thread at a time
 * uses it.
 */
interface FieldCursor {
    /** Moves to a row group, given by the chunks of all its leaves. */
    void moveTo(List<ColumnChunk> group);

    /** The dictionary, if every value of the chunk is in it. */
    @Nullable
    FileDictionary dictionary() throws IOException;

    /**
     * Reads some rows of a row group that has {@code total}.
     *
     * @param selection which of them matter, or null for all
     * @param known statistics that the bounds of the chunk will agree with, if its values do
     */
    Chunk read(
            long from,
            int count,
            long total,
            long @Nullable [] selection,
            @Nullable PageIndex index,
            @Nullable ChunkStatistics known)
            throws IOException;

    /** See {@link RowGroupReader#contradictsStatistics}. The statistics are of the row group, and of the page if any. */
    default boolean contradicts(
            Chunk read, ChunkStatistics ofGroup, @Nullable ChunkStatistics ofPage, boolean thorough) {
        return false;
    }

    /** How many pages it has opened since it was last asked. */
    int takePagesOpened();

    /** Drops what is kept from slice to slice, if reading it again costs little. The last chunk stays valid. */
    void shrink() throws IOException;

    long sizeInBytes();

    void close() throws IOException;
}
