package dev.bitloom.internal.table;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.encoding.ColumnEncoder;
import dev.bitloom.internal.encoding.ColumnPart;
import dev.bitloom.internal.encoding.EncodedChunk;
import dev.bitloom.internal.encoding.StoredChunk;
import dev.bitloom.internal.encoding.text.StringDictionary;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Adds columns that have one value in each file to row groups that are already encoded. */
public final class ConstantChunks {
    private final Schema schema;
    private final List<ColumnPart> parts;
    private final int first;
    private final List<List<StringDictionary>> dictionaries;
    private final NativeMemory memory;
    private final ColumnEncoder[] encoders;
    private final Scratch scratch = new Scratch();

    /** The columns of the schema from {@code first} on are the constant ones. */
    public ConstantChunks(
            Schema schema, int first, Policy policy, List<List<StringDictionary>> dictionaries, NativeMemory memory) {
        this.schema = schema;
        this.first = first;
        parts = ColumnPart.of(schema);
        this.dictionaries = dictionaries;
        this.memory = memory;
        encoders = new ColumnEncoder[schema.size() - first];
        Arrays.setAll(encoders, i -> new ColumnEncoder(schema.column(first + i).type(), policy, List.of()));
    }

    /** The row groups of one file, with a chunk for each value. */
    public List<RowGroup> extend(List<RowGroup> groups, Values[] values) {
        Map<Integer, StoredChunk<?>[]> byRows = new HashMap<>();
        List<RowGroup> extended = new ArrayList<>();
        for (RowGroup group : groups) {
            StoredChunk<?>[] chunks = Arrays.copyOf(group.chunks(), schema.size());
            System.arraycopy(
                    byRows.computeIfAbsent(group.rows(), rows -> encode(values, rows)),
                    0,
                    chunks,
                    first,
                    values.length);
            extended.add(new RowGroup(group.rows(), chunks, group.memory(), group.file()));
        }
        return extended;
    }

    private StoredChunk<?>[] encode(Values[] values, int rows) {
        StoredChunk<?>[] chunks = new StoredChunk<?>[values.length];
        for (int i = 0; i < chunks.length; i++) {
            Values repeated = values[i].emptyLike();
            repeated.pick(values[i], new int[rows], rows);
            EncodedChunk chunk = encoders[i].encode(repeated, Long.MAX_VALUE, scratch);
            chunks[i] = StagedChunk.of(
                            chunk,
                            memory,
                            page -> () -> new StringDictionary.Page(page.entries(), memory.copy(page.bytes())))
                    .link(parts.get(first + i), dictionaries::get);
        }
        return chunks;
    }
}
