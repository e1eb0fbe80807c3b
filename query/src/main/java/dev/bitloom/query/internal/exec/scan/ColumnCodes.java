package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.chunk.BytesChunk;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.Dictionary;

/** Codes into one dictionary, for a string column whose chunks do not share one. */
sealed interface ColumnCodes permits MergedDictionary, ExtendedDictionary {
    Dictionary dictionary();

    /** The codes of a chunk that is not all nulls, before they are {@linkplain #translate translated}. */
    default Chunk codesOf(int group, BytesChunk chunk) {
        return chunk.codes();
    }

    /** Turns the codes of a row group into those of the dictionary. */
    default void translate(int group, Ints own) {}
}
