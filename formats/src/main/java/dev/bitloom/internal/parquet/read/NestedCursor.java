package dev.bitloom.internal.parquet.read;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.files.input.Utf8Check;
import dev.bitloom.internal.parquet.meta.ColumnChunk;
import dev.bitloom.internal.parquet.meta.ParquetField;
import dev.bitloom.internal.parquet.page.BitAppender;
import dev.bitloom.internal.parquet.page.FileWindow;
import dev.bitloom.internal.parquet.page.NullGaps;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.internal.rowgroup.FileDictionary;
import dev.bitloom.internal.rowgroup.PlainChunk;
import dev.bitloom.table.DataType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Puts structs, lists and maps together from the levels of their leaves. */
final class NestedCursor implements FieldCursor {
    private final ParquetField field;
    private final Values values;
    private final List<LeafSlots> leaves = new ArrayList<>();
    private final BitAppender validity = new BitAppender();
    private List<ColumnChunk> group;
    // The next row that the leaves will give, or Long.MAX_VALUE if they must restart at the beginning of the row group.
    private long row;
    private int pagesOpened;

    NestedCursor(
            ParquetField field,
            List<ColumnChunk> group,
            Supplier<FileWindow> windows,
            Supplier<BitloomException> damage) {
        this.field = field;
        this.group = group;
        values = Values.of(field.column().type());
        field.leaves().forEach(leaf -> leaves.add(new LeafSlots(leaf, group, windows.get(), damage)));
    }

    @Override
    public void moveTo(List<ColumnChunk> next) {
        if (next != group) {
            group = next;
            row = Long.MAX_VALUE;
        }
    }

    @Override
    public @Nullable FileDictionary dictionary() {
        return null;
    }

    // Only the levels tell where a row starts, so the rows before the wanted ones are read and dropped.
    @Override
    public Chunk read(
            long from,
            int count,
            long total,
            long @Nullable [] selection,
            @Nullable PageIndex index,
            @Nullable ChunkStatistics known)
            throws IOException {
        if (from < row) {
            leaves.forEach(leaf -> leaf.start(group));
            row = 0;
        }
        for (int some; row < from + count; row += some) {
            some = row < from ? (int) Math.min(from - row, Math.max(count, 256)) : count;
            values.clear();
            assemble(field, values, some, 0, 0, leaves.iterator());
            if (values.size != some) {
                throw mismatch();
            }
        }
        if (row == total && !leaves.stream().allMatch(LeafSlots::isAtEnd)) {
            throw mismatch();
        }
        return PlainChunk.of(values);
    }

    /**
     * Fills the column of a node, and returns its first leaf. The node has a value, which may be null, for each slot that
     * repeats at {@code depth} or above and is defined up to {@code present}.
     */
    private LeafSlots assemble(
            ParquetField node, Values out, int rows, int depth, int present, Iterator<LeafSlots> next)
            throws IOException {
        if (!(out instanceof Lists lists)) {
            return readLeaf(node, out, rows, present, next.next());
        }
        int step = node.column().type().kind() == DataType.Kind.STRUCT ? 0 : 1;
        int entryLevel = node.validLevel() + step;
        LeafSlots slots = assemble(node.children().getFirst(), lists.elements, rows, depth + step, entryLevel, next);
        int entries = 0;
        for (int slot = 0; slot < slots.count; slot++) {
            int level = slots.definitions[slot];
            if (slots.repetitions[slot] <= depth && level >= present) {
                int added = lists.addRow();
                lists.starts[added] = entries;
                lists.ends[added] = entries;
                if (level < node.validLevel()) {
                    lists.setNull(added);
                }
            }
            if (slots.repetitions[slot] <= depth + step && level >= entryLevel) {
                lists.ends[lists.size - 1] = ++entries;
            }
        }
        for (int child = 0; child < lists.children.length; child++) {
            if (child > 0) {
                assemble(node.children().get(child), lists.children[child], rows, depth + step, entryLevel, next);
            }
            if (lists.children[child].size != entries) {
                throw mismatch();
            }
        }
        return slots;
    }

    private LeafSlots readLeaf(ParquetField leaf, Values out, int rows, int present, LeafSlots slots)
            throws IOException {
        pagesOpened += slots.read(rows, out);
        Utf8Check.require(leaf.valueType(), out);
        int valueLevel = leaf.valueType().kind() == DataType.Kind.NULL ? -1 : leaf.validLevel();
        validity.clear();
        for (int slot = 0, end; slot < slots.count; slot = end) {
            int level = slots.definitions[slot];
            end = slot + 1;
            while (end < slots.count && slots.definitions[end] == level) {
                end++;
            }
            if (level >= present) {
                validity.repeat(level == valueLevel ? 1 : 0, 1, end - slot);
            }
        }
        NullGaps.open(out, validity);
        return slots;
    }

    private static IOException mismatch() {
        return new IOException("The column does not have the rows of its row group");
    }

    @Override
    public int takePagesOpened() {
        int opened = pagesOpened;
        pagesOpened = 0;
        return opened;
    }

    @Override
    public void shrink() throws IOException {
        if (leaves.stream().allMatch(LeafSlots::isCheapToReopen)) {
            for (LeafSlots leaf : leaves) {
                leaf.free();
            }
            row = Long.MAX_VALUE;
        }
    }

    @Override
    public long sizeInBytes() {
        return values.sizeInBytes()
                + leaves.stream().mapToLong(LeafSlots::sizeInBytes).sum();
    }

    @Override
    public void close() throws IOException {
        for (LeafSlots leaf : leaves) {
            leaf.close();
        }
    }
}
