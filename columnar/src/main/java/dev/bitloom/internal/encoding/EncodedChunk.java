package dev.bitloom.internal.encoding;

import org.jspecify.annotations.Nullable;

/** A chunk on its way to memory or a file, with the entries that it adds to its dictionary, if any. */
@SuppressWarnings("ArrayRecordComponent")
public record EncodedChunk(
        ChunkHeader header, byte[] bytes, @Nullable Page page) {
    /** New entries of the chunk's dictionary. */
    public record Page(int entries, byte[] bytes) {}
}
