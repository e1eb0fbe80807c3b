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
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads one column in batches, which take no notice of where its pages end. */
final class ColumnCursor {
    private final ChannelInput input;
    private final Column column;
    private final ColumnSchema leaf;
    private @Nullable PageWalk walk;
    private @Nullable Page page;
    private int slot;

    ColumnCursor(ChannelInput input, ParquetField field) {
        this.input = input;
        column = field.column();
        leaf = Objects.requireNonNull(field.leaf());
    }

    /** Replaces the content of a column with the next rows of a row group, which may be its first or last. */
    void read(RowGroup group, boolean first, boolean last, int rows, Values out) {
        try {
            if (first) {
                walk = new PageWalk(
                        input, group.columns().get(leaf.columnIndex()).metaData(), leaf);
            }
            out.clear();
            if (out instanceof Lists lists) {
                readLists(rows, lists);
            } else {
                readFlat(rows, out);
            }
            if (out.size != rows || (last && current() != null)) {
                throw new IOException("The column does not have the rows of its row group");
            }
            if (column.type().kind() == DataType.Kind.STRING) {
                ForeignValues.requireUtf8((Bytes) out);
            }
        } catch (ClosedChannelException e) {
            throw new BitloomException(BitloomException.Kind.CANCELLED, "Loading was interrupted.", e);
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            throw ForeignValues.failure(input.name(), column.name(), e);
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
        for (Page next; out.size < rows && (next = current()) != null; ) {
            int count = Math.min(rows - out.size, next.size() - slot);
            PageValues.append(next, slot, count, column.type(), out);
            slot += count;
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
