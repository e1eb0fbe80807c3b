package dev.bitloom.internal.parquet.read;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.BytesChunk;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.chunk.IntChunk;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.files.input.Utf8Check;
import dev.bitloom.internal.parquet.meta.ColumnChunk;
import dev.bitloom.internal.parquet.meta.ParquetField;
import dev.bitloom.internal.parquet.page.BitAppender;
import dev.bitloom.internal.parquet.page.CodeBuffer;
import dev.bitloom.internal.parquet.page.DataPage;
import dev.bitloom.internal.parquet.page.FileWindow;
import dev.bitloom.internal.parquet.page.NullGaps;
import dev.bitloom.internal.parquet.page.ValueDecoder;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.internal.rowgroup.FileDictionary;
import dev.bitloom.internal.rowgroup.PlainChunk;
import dev.bitloom.table.DataType;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads a flat column, or a flat field of a struct. */
final class ColumnCursor implements FieldCursor {
    private final ParquetField field;
    private final FileWindow window;
    private final DataPage page;
    private final Values values;
    private final CodeBuffer codes;
    private final BitAppender validity = new BitAppender();
    private final Scratch scratch = new Scratch();

    private ColumnChunk chunk;
    private PageWalk walk;

    private @Nullable Boolean allCoded;
    private @Nullable Dictionary withinBounds;
    // The row that the open page gives next.
    private long row;
    // Of the rows that were last read, without those that were passed over.
    private int nulls;
    private int present;

    private int pagesOpened;

    ColumnCursor(ParquetField field, ColumnChunk chunk, FileWindow window, Supplier<BitloomException> damage) {
        this.field = field;
        this.window = window;
        this.chunk = chunk;
        page = new DataPage(field);
        values = Values.of(field.column().type());
        codes = new CodeBuffer(damage);
        walk = new PageWalk(field, chunk, window, page);
    }

    @Override
    public void moveTo(List<ColumnChunk> group) {
        ColumnChunk next = field.chunk(group);
        if (next != chunk) {
            chunk = next;
            allCoded = null;
            restart();
        }
    }

    private void restart() {
        withinBounds = null;
        walk = new PageWalk(field, chunk, window, page);
    }

    @Override
    public @Nullable FileDictionary dictionary() throws IOException {
        if (field.valueType().kind() == DataType.Kind.NULL || chunk.coding == ColumnChunk.Coding.NOT_ALL) {
            return null;
        }
        FileDictionary dictionary = walk.dictionary();
        if (allCoded == null) {
            allCoded = dictionary != null && walk.isAllCoded();
        }
        return allCoded ? dictionary : null;
    }

    @Override
    public Chunk read(
            long from,
            int count,
            long total,
            long @Nullable [] selection,
            @Nullable PageIndex index,
            @Nullable ChunkStatistics known)
            throws IOException {

        if (chunk.values != total) {
            throw new IOException("The column does not have the rows of its row group");
        }
        values.clear();
        codes.clear();
        validity.clear();
        nulls = 0;
        int first = selection == null ? 0 : Bitmaps.next(selection, 0, count);
        int end = selection == null ? count : Bitmaps.end(selection, count);
        if (field.valueType().kind() == DataType.Kind.NULL) {
            first = count;
        } else if (end - first > count / 2) {
            // Skipped rows are filled with nulls. For so few rows that would cost more than decoding them.
            first = 0;
            end = count;
        }
        validity.repeat(0, 1, first);
        present = 0;
        for (int at = first, some; at < end; at += some) {
            long pageEnd = index == null ? locate(from + at) : index.firstRow(index.pageOf(from + at) + 1);
            some = (int) Math.min(end - at, pageEnd - from - at);
            boolean isOpen = walk.isOpen() && walk.end == pageEnd;
            if (selection != null && !isOpen && Bitmaps.next(selection, at, at + some) == at + some) {
                validity.repeat(0, 1, some);
            } else {
                seek(from + at, index);
                present += readRows(some);
            }
        }
        validity.repeat(0, 1, count - (int) validity.size());
        return assemble(present == count, known);
    }

    @Override
    public boolean contradicts(
            Chunk read, ChunkStatistics ofGroup, @Nullable ChunkStatistics ofPage, boolean thorough) {
        if (deniesNulls(ofGroup) || (ofPage != null && deniesNulls(ofPage))) {
            return true;
        }
        if (present == 0 || !(thorough || (read instanceof IntChunk ints && (!ints.wide() || ofGroup.bounded())))) {
            return false;
        }
        if (read instanceof PlainChunk<?>) {
            return StoredBounds.exclude(ofGroup, ofPage, values);
        }
        // A dictionary serves all pages, so only the row group's bounds apply. Those of integers were checked already.
        if (!(read instanceof BytesChunk text && text.dictionary() instanceof Dictionary entries)
                || entries == withinBounds) {
            return false;
        }
        if (!StoredBounds.exclude(ofGroup, null, entries.values())) {
            withinBounds = entries;
            return false;
        }
        // A dictionary entry outside the bounds may be unused, so the values of the rows themselves are checked.
        return StoredBounds.exclude(ofGroup, null, PlainChunk.valuesOf(read, new Bytes(), scratch));
    }

    private boolean deniesNulls(ChunkStatistics known) {
        return (known.noNulls() && nulls > 0) || (known.onlyNulls() && present > 0);
    }

    /** Walks the headers to the page of a row, and returns where that page ends. */
    private long locate(long wanted) throws IOException {
        if (wanted < walk.first) {
            walk.rewind();
        }
        while (walk.end <= wanted) {
            walk.next();
        }
        return walk.end;
    }

    private void seek(long wanted, @Nullable PageIndex index) throws IOException {
        if (index != null && (wanted < walk.first || wanted >= walk.end)) {
            walk.jumpTo(index, index.pageOf(wanted));
        }
        if (!walk.isOpen() || wanted < row) {
            walk.open();
            pagesOpened++;
            row = walk.first;
        }
        page.skipRows((int) (wanted - row));
        row = wanted;
    }

    private int readRows(int count) throws IOException {
        int valid = page.readValidity(count, validity);
        row += count;
        nulls += count - valid;
        ValueDecoder decoder = valid == 0 ? null : page.values();
        if (decoder != null) {
            if (Boolean.TRUE.equals(allCoded)) {
                throw new IOException("A page has no dictionary, though the footer says that all have");
            }
            expandCodes(values);
            decoder.read(valid, values);
        } else if (valid > 0) {
            codes.add(page.indices, valid, ownDictionary().values().size, scratch);
        }
        return valid;
    }

    private FileDictionary ownDictionary() throws IOException {
        return Objects.requireNonNull(walk.dictionary());
    }

    /**
     * Replaces the codes read so far by their dictionary entries. This is needed where a writer fell back from its
     * dictionary to plain pages in the middle of a slice.
     */
    private void expandCodes(Values out) throws IOException {
        if (!codes.isEmpty()) {
            ownDictionary().lookUp(codes.dense(scratch), out, scratch);
            codes.clear();
        }
    }

    private Chunk assemble(boolean full, @Nullable ChunkStatistics known) throws IOException {
        if (values.size == 0 && !codes.isEmpty()) {
            FileDictionary dictionary = ownDictionary();
            // A dictionary may have entries that no row uses, and which the statistics therefore leave out.
            if (known == null
                    || !known.bounded()
                    || !(dictionary.values() instanceof Ints entries)
                    || (!entries.wide && entries.min >= known.min() && entries.max <= known.max())) {
                return dictionary.chunk(full ? codes.dense(scratch) : codes.spread(validity, scratch), values, scratch);
            }
        }
        expandCodes(values);
        if (field.valueType().kind() == DataType.Kind.STRING) {
            Utf8Check.require((Bytes) values);
        }
        NullGaps.open(values, validity);
        return PlainChunk.of(values);
    }

    @Override
    public int takePagesOpened() {
        int opened = pagesOpened;
        pagesOpened = 0;
        return opened;
    }

    @Override
    public void shrink() throws IOException {
        if (walk.isCheapToReopen()) {
            page.free();
            window.free();
            restart();
        }
    }

    @Override
    public long sizeInBytes() {
        return window.data.length
                + page.sizeInBytes()
                + values.sizeInBytes()
                + codes.sizeInBytes()
                + walk.dictionaryBytes()
                + scratch.sizeInBytes();
    }

    @Override
    public void close() throws IOException {
        page.bytes.close();
    }
}
