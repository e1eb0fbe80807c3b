package dev.bitloom.internal.parquet;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.foreign.ForeignValues;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.hardwood.internal.reader.Page;
import dev.hardwood.metadata.RepetitionType;
import dev.hardwood.metadata.RowGroup;
import dev.hardwood.schema.ColumnSchema;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads one column in batches, which take no notice of where its pages end. */
final class ColumnCursor {
    private final ChannelInput input;
    private final Column column;
    private final ColumnSchema leaf;
    private final Iterator<RowGroup> groups;
    private final PlainStrings plain = new PlainStrings();
    private final PageWindows windows;
    private @Nullable PageWalk walk;
    private @Nullable Page page;
    private int slot;
    private long rowsLeftInGroup;
    // Where in the batch each entry of the dictionary has been copied to, or -1.
    private int[] copiedTo = {};

    /** The time that this column has taken so far. */
    long nanos;

    ColumnCursor(ChannelInput input, ParquetField field, List<RowGroup> groups, int columns) {
        windows = new PageWindows(columns);
        this.input = input;
        this.groups = groups.iterator();
        column = field.column();
        leaf = Objects.requireNonNull(field.leaf());
    }

    /** Replaces the content of a column with the next rows. */
    void read(int rows, Values out) {
        long start = System.nanoTime();
        try {
            out.clear();
            out.reserve(rows);
            while (out.size < rows) {
                readInGroup(rows, out);
            }
            nanos += System.nanoTime() - start;
            if (column.type().kind() == DataType.Kind.STRING) {
                ForeignValues.requireUtf8((Bytes) out);
            }
        } catch (ClosedChannelException e) {
            throw new BitloomException(BitloomException.Kind.CANCELLED, "Loading was interrupted.", e);
        } catch (IOException | RuntimeException | Error e) {
            throw ForeignValues.failure(input.name(), column.name(), e);
        }
    }

    private void readInGroup(int rows, Values out) throws IOException {
        if (rowsLeftInGroup == 0) {
            RowGroup group = groups.next();
            walk = new PageWalk(
                    input,
                    group.columns().get(leaf.columnIndex()).metaData(),
                    leaf,
                    out instanceof Bytes,
                    plain,
                    windows);
            rowsLeftInGroup = group.numRows();
        }
        int count = (int) Math.min(rows - out.size, rowsLeftInGroup);
        int end = out.size + count;
        if (out instanceof Lists lists) {
            readLists(end, lists);
        } else {
            readFlat(end, out);
        }
        rowsLeftInGroup -= count;
        if (out.size != end || (rowsLeftInGroup == 0 && current() != null)) {
            throw new IOException("The column does not have the rows of its row group");
        }
    }

    // The page that has the next slot, or null at the end of the chunk.
    private @Nullable Page current() throws IOException {
        if (page == null || slot == page.size()) {
            // Dropped first, so that two pages are never held at once.
            page = null;
            page = Objects.requireNonNull(walk).next();
            slot = 0;
        }
        return page;
    }

    private void readFlat(int rows, Values out) throws IOException {
        Arrays.fill(copiedTo, -1);
        for (Page next; out.size < rows && (next = current()) != null; ) {
            int count = Math.min(rows - out.size, next.size() - slot);
            if (next instanceof Page.IntPage lengths && plain.isLoaded()) {
                plain.take(lengths.values(), slot, count, (Bytes) out, PageValues.extend(next, slot, count, out));
            } else if (next instanceof Page.IntPage indices && out instanceof Bytes strings) {
                lookUp(indices.values(), count, strings, PageValues.extend(next, slot, count, out));
            } else {
                PageValues.append(next, slot, count, column.type(), out);
            }
            slot += count;
        }
    }

    // Rows with the same entry share one copy of its bytes.
    private void lookUp(int[] indices, int count, Bytes out, int at) {
        byte[][] entries = Objects.requireNonNull(walk).entries();
        if (copiedTo.length < entries.length) {
            copiedTo = new int[entries.length];
            Arrays.fill(copiedTo, -1);
        }
        for (int i = 0; i < count; i++) {
            int row = at + i;
            int index = indices[slot + i];
            if (out.isNull(row)) {
                out.starts[row] = out.used;
                out.ends[row] = out.used;
            } else if (copiedTo[index] < 0) {
                copiedTo[index] = out.used;
                out.set(row, entries[index], 0, entries[index].length);
            } else {
                out.starts[row] = copiedTo[index];
                out.ends[row] = copiedTo[index] + entries[index].length;
            }
        }
    }

    private void readLists(int rows, Lists out) throws IOException {
        // A slot at this level or above is an element; one just below is an empty list, and a lower one a null list.
        int elementLevel = leaf.maxDefinitionLevel() - (leaf.repetitionType() == RepetitionType.OPTIONAL ? 1 : 0);
        for (Page next = current(); next != null; next = current()) {
            int level = next.definitionLevels() == null ? elementLevel : next.definitionLevels()[slot];
            if (next.repetitionLevels()[slot] == 0) {
                if (out.size == rows) {
                    return;
                }
                out.appendList(out.elements.size);
                if (level < elementLevel - 1) {
                    out.setNull(out.size - 1);
                }
            }
            if (level >= elementLevel) {
                PageValues.append(next, slot, 1, column.type().element(), out.elements);
                out.ends[out.size - 1] = out.elements.size;
            }
            slot++;
        }
    }
}
