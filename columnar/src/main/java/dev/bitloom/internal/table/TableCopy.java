package dev.bitloom.internal.table;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.chunk.Extent;
import dev.bitloom.internal.encoding.ColumnPart;
import dev.bitloom.internal.encoding.StoredChunk;
import dev.bitloom.internal.encoding.text.StringDictionary;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Copies columns of a table into memory, chunk for chunk, where nothing that happens to it or its files can reach them. */
public final class TableCopy {
    private final TableSnapshot source;
    private final Schema schema;
    // Where each extent goes. Row groups may share one.
    private final Map<Extent, Long> places = new IdentityHashMap<>();
    private final List<Extent> extents = new ArrayList<>();
    private final int[] columns;
    // The pages of each dictionary of each slot, as they were when the copy began.
    private final List<List<List<StringDictionary.Page>>> pages = new ArrayList<>();
    private long bytes;

    private TableCopy(TableSnapshot source, int[] columns, Schema schema) {
        this.source = source;
        this.columns = columns;
        this.schema = schema;
        List<ColumnPart> parts = ColumnPart.of(source.schema());
        for (int column : columns) {
            for (int slot = parts.get(column).slot(); slot < parts.get(column).end(); slot++) {
                pages.add(source.dictionaries(slot).stream()
                        .map(StringDictionary::pages)
                        .toList());
                pages.getLast().forEach(dictionary -> dictionary.forEach(page -> place(page.extent())));
            }
        }
        for (RowGroup group : source.contents.groups) {
            for (int column : columns) {
                place(group.chunks()[column]);
            }
        }
    }

    /** A new table of some columns, under a schema with their types. The checkpoint throws to abandon the copy. */
    public static Table of(
            TableSnapshot source,
            int[] columns,
            Schema schema,
            Policy policy,
            TableMemory account,
            Runnable checkpoint) {
        NativeMemory memory = new NativeMemory(account);
        try {
            TableCopy copy = new TableCopy(source, columns, schema);
            return copy.fill(memory.allocate(copy.bytes + Extent.PADDING), policy, memory, checkpoint);
        } finally {
            memory.release();
        }
    }

    /**
     * Takes over a table that nobody else has yet, and returns a checked copy; or the table itself, if it is not mapped
     * or does not fit. The checkpoint throws to abandon the copy.
     */
    public static Table ifItFits(Table table, TableMemory account, Runnable checkpoint) {
        Table result = null;
        NativeMemory memory = new NativeMemory(account);
        try (TableSnapshot source = Snapshots.of(table)) {
            result = source.isMapped()
                    ? new TableCopy(
                                    source,
                                    IntStream.range(0, source.schema().size()).toArray(),
                                    source.schema())
                            .make(table, memory, checkpoint)
                    : table;
            return result;
        } finally {
            memory.release();
            if (result != table) {
                table.close();
            }
        }
    }

    private void place(StoredChunk<?> chunk) {
        place(chunk.extent());
        chunk.children().forEach(this::place);
    }

    private void place(Extent extent) {
        if (places.putIfAbsent(extent, bytes) == null) {
            extents.add(extent);
            bytes += (extent.length() + Long.BYTES - 1) & -Long.BYTES;
        }
    }

    private Table make(Table table, NativeMemory memory, Runnable checkpoint) {
        MemorySegment block;
        try {
            block = memory.allocate(bytes + Extent.PADDING);
        } catch (BitloomException tooLarge) {
            return table;
        }
        return fill(block, StoredTable.policyOf(table), memory, checkpoint);
    }

    private Table fill(MemorySegment block, Policy policy, NativeMemory memory, Runnable checkpoint) {
        source.read(TableSnapshot.ALL, () -> {
            for (Extent extent : extents) {
                checkpoint.run();
                MemorySegment.copy(extent.fetch(), 0, in(block, extent, memory).fetch(), 0, extent.length());
            }
        });
        return assemble(policy, block, memory);
    }

    private Table assemble(Policy policy, MemorySegment block, NativeMemory memory) {
        List<List<StringDictionary>> dictionaries = new ArrayList<>();
        for (List<List<StringDictionary.Page>> slot : pages) {
            dictionaries.add(slot.stream()
                    .map(dictionary -> new StringDictionary(dictionary.stream()
                            .map(page -> new StringDictionary.Page(page.entries(), in(block, page.extent(), memory)))
                            .toList()))
                    .toList());
        }
        List<RowGroup> groups = new ArrayList<>();
        List<ColumnPart> parts = ColumnPart.of(schema);
        for (RowGroup group : source.contents.groups) {
            StoredChunk<?>[] chunks = new StoredChunk<?>[columns.length];
            for (int i = 0; i < chunks.length; i++) {
                chunks[i] = moved(
                        parts.get(i), group.chunks()[columns[i]], extent -> in(block, extent, memory), dictionaries);
            }
            groups.add(new RowGroup(group.rows(), chunks, memory, null));
        }
        return new StoredTable(schema, policy, groups, dictionaries, memory.retain());
    }

    private static StoredChunk<?> moved(
            ColumnPart part,
            StoredChunk<?> chunk,
            UnaryOperator<Extent> move,
            List<List<StringDictionary>> dictionaries) {
        return part.chunk(
                chunk.header(),
                move.apply(chunk.extent()),
                part.map(chunk.children(), (inner, child) -> moved(inner, child, move, dictionaries)),
                dictionaries::get);
    }

    private Extent in(MemorySegment block, Extent original, NativeMemory memory) {
        long place = Objects.requireNonNull(places.get(original));
        // A copy of a copy leads straight to the first, or a table that is replaced often would keep them all.
        Extent first = original instanceof Copied copy ? copy.original : original;
        return new Copied(block.asSlice(place, original.length() + Extent.PADDING), first, memory);
    }

    // The original still names the place of a chunk whose checksum is right and whose content is not.
    private record Copied(MemorySegment fetch, Extent original, NativeMemory memory) implements Extent {
        @Override
        public void charge(Object holder, long bytes) {
            memory.charge(holder, bytes);
        }

        @Override
        public long length() {
            return original.length();
        }

        @Override
        public BitloomException damaged(RuntimeException cause) {
            return original.damaged(cause);
        }
    }
}
