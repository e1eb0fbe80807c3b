package dev.bitloom.internal.table;

import dev.bitloom.internal.chunk.Extent;
import dev.bitloom.internal.encoding.ChunkHeader;
import dev.bitloom.internal.encoding.ColumnPart;
import dev.bitloom.internal.encoding.EncodedChunk;
import dev.bitloom.internal.encoding.StoredChunk;
import dev.bitloom.internal.encoding.text.StringDictionary;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A chunk that lies in memory, but whose new strings are in no dictionary yet, so that it can still be discarded. */
record StagedChunk(
        ChunkHeader header, Extent bytes, @Nullable Supplier<StringDictionary.Page> page, List<StagedChunk> children) {
    /** Copies a chunk to memory. The function decides where the pages of its dictionaries go. */
    static StagedChunk of(
            EncodedChunk chunk,
            NativeMemory memory,
            Function<EncodedChunk.Page, Supplier<StringDictionary.Page>> pages) {
        EncodedChunk.Page page = chunk.page();
        return new StagedChunk(
                chunk.header(),
                memory.copy(chunk.bytes()),
                page == null ? null : pages.apply(page),
                chunk.children().stream().map(child -> of(child, memory, pages)).toList());
    }

    /** Adds its pages to the dictionaries that it was encoded against, and gives the chunk that reads them. */
    StoredChunk<?> link(ColumnPart part, IntFunction<List<StringDictionary>> slots) {
        if (page != null) {
            List<StringDictionary> dictionaries = slots.apply(part.slot());
            if (header.dictionary() == dictionaries.size()) {
                dictionaries.add(new StringDictionary(List.of(page.get())));
            } else {
                dictionaries.getLast().add(page.get());
            }
        }
        return part.chunk(header, bytes, part.map(children, (inner, child) -> child.link(inner, slots)), slots);
    }
}
