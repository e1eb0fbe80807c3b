package dev.bitloom.internal.parquet.read;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.parquet.meta.ColumnChunk;
import dev.bitloom.internal.parquet.meta.ParquetField;
import dev.bitloom.internal.parquet.page.CodeBuffer;
import dev.bitloom.internal.parquet.page.DataPage;
import dev.bitloom.internal.parquet.page.FileWindow;
import dev.bitloom.internal.parquet.page.ValueDecoder;
import dev.bitloom.internal.rowgroup.FileDictionary;
import dev.bitloom.table.DataType;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

/** The levels and values of one leaf of a nested column, some rows at a time. A row may go on from one page to the next. */
final class LeafSlots {
    /** The levels of the slots of the rows read last. */
    byte[] repetitions = new byte[Values.SLACK];

    short[] definitions = new short[Values.SLACK];
    int count;

    private final ParquetField field;
    private final FileWindow window;
    private final DataPage page;
    private final CodeBuffer codes;
    private final Scratch scratch = new Scratch();
    private ColumnChunk chunk;
    private PageWalk walk;
    private long slot;
    // The repetition level of the next slot, if it has been read, or else -1.
    private int repetition = -1;

    LeafSlots(ParquetField field, List<ColumnChunk> group, FileWindow window, Supplier<BitloomException> damage) {
        this.field = field;
        this.window = window;
        chunk = field.chunk(group);
        page = new DataPage(field);
        codes = new CodeBuffer(damage);
        walk = new PageWalk(field, chunk, window, page);
    }

    /** Goes to the first row of a row group. */
    void start(List<ColumnChunk> group) {
        chunk = field.chunk(group);
        walk = new PageWalk(field, chunk, window, page);
        slot = 0;
        repetition = -1;
    }

    /** Reads the next rows, appends those of their values that are not null, and returns how many pages that opened. */
    int read(int rows, Values out) throws IOException {
        int valueLevel = field.valueType().kind() == DataType.Kind.NULL ? -1 : field.validLevel();
        int opened = 0;
        int waiting = 0;
        int begun = 0;
        for (count = 0; slot < chunk.values; slot++, repetition = -1) {
            if (slot == walk.end) {
                readValues(waiting, out);
                waiting = 0;
                walk.next();
                walk.open();
                opened++;
            }
            repetition = repetition < 0 ? page.repetitions.next() : repetition;
            if (repetition == 0 && begun++ == rows) {
                break;
            }
            if (count == definitions.length) {
                definitions = Arrays.copyOf(definitions, Math.multiplyExact(count, 2));
                repetitions = Arrays.copyOf(repetitions, definitions.length);
            }
            int level = page.definitions.next();
            repetitions[count] = (byte) repetition;
            definitions[count++] = (short) level;
            waiting += level == valueLevel ? 1 : 0;
        }
        readValues(waiting, out);
        return opened;
    }

    private void readValues(int wanted, Values out) throws IOException {
        ValueDecoder decoder = wanted == 0 ? null : page.values();
        if (decoder != null) {
            decoder.read(wanted, out);
        } else if (wanted > 0) {
            FileDictionary dictionary = Objects.requireNonNull(walk.dictionary());
            codes.clear();
            codes.add(page.indices, wanted, dictionary.values().size, scratch);
            dictionary.lookUp(codes.dense(scratch), out, scratch);
        }
    }

    boolean isAtEnd() {
        return slot == chunk.values;
    }

    boolean isCheapToReopen() {
        return walk.isCheapToReopen();
    }

    /** Frees the buffers, after which it must be started again. */
    void free() throws IOException {
        page.free();
        window.free();
    }

    long sizeInBytes() {
        return window.data.length
                + page.sizeInBytes()
                + codes.sizeInBytes()
                + walk.dictionaryBytes()
                + scratch.sizeInBytes()
                + 3L * definitions.length;
    }

    void close() throws IOException {
        page.bytes.close();
    }
}
