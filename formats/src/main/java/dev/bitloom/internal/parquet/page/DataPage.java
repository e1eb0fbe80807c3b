package dev.bitloom.internal.parquet.page;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.bits.Words;
import dev.bitloom.internal.chunk.Snapshot;
import dev.bitloom.internal.hardwood.metadata.PhysicalType;
import dev.bitloom.internal.parquet.meta.PageHeader;
import dev.bitloom.internal.parquet.meta.PageHeader.Encoding;
import dev.bitloom.internal.parquet.meta.ParquetField;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The open data page of a column: its levels, and its dictionary indices or values. One object serves page after page. */
public final class DataPage {
    public final PageBytes bytes = new PageBytes();
    public final HybridRuns indices = new HybridRuns(bytes);

    private final PageBytes definitionBytes = new PageBytes();
    private final PageBytes repetitionBytes = new PageBytes();
    public final HybridRuns definitions = new HybridRuns(definitionBytes);
    public final HybridRuns repetitions = new HybridRuns(repetitionBytes);

    private final ParquetField field;
    private final PageBytes spare = new PageBytes();
    private final BitAppender skipped = new BitAppender();
    private @Nullable ValueDecoder decoder;
    private Encoding encoding = Encoding.PLAIN;
    private int slots;
    // A page of only nulls may lack its section of values, so decoding does not start until the first value is wanted.
    private boolean started;

    public DataPage(ParquetField field) {
        this.field = field;
    }

    /** Opens the page whose body starts at a position. */
    public void open(PageHeader header, int codec, FileWindow window, long body) throws IOException {
        int stored = header.storedBytes;
        int size = header.expandedBytes;
        int maxRepetition = field.leaf().maxRepetitionLevel();
        int maxDefinition = field.leaf().maxDefinitionLevel();
        if (!header.isVersion2()) {
            Decompression.open(codec, window, body, stored, size, bytes);
            takeLevels(maxRepetition, header.repetitionEncoding(), repetitionBytes);
            takeLevels(maxDefinition, header.definitionEncoding(), definitionBytes);
        } else {
            int levels = Math.addExact(header.repetitionBytes(), header.definitionBytes());
            Decompression.open(Decompression.NONE, window, body, stored, levels, bytes);
            bytes.moveTo(repetitionBytes, header.repetitionBytes());
            bytes.moveTo(definitionBytes, header.definitionBytes());
            Decompression.open(
                    header.isCompressed() ? codec : Decompression.NONE,
                    window,
                    body + levels,
                    stored - levels,
                    size - levels,
                    bytes);
        }
        repetitions.start(Words.width(maxRepetition));
        definitions.start(Words.width(maxDefinition));
        encoding = header.encoding();
        slots = header.values();
        started = false;
        decoder = null;
    }

    private void takeLevels(int max, Encoding of, PageBytes levels) throws IOException {
        if (max > 0 && of != Encoding.RLE) {
            throw lacking("levels", of);
        }
        if (max > 0) {
            bytes.moveTo(levels, bytes.readInt());
        }
    }

    private static BitloomException lacking(String what, Encoding encoding) {
        return new BitloomException(
                BitloomException.Kind.UNSUPPORTED,
                "its " + what + " have "
                        + (encoding == Encoding.UNKNOWN ? "a newer encoding" : "the encoding " + encoding)
                        + ", which Bitloom lacks for them. Write the file with the default encodings");
    }

    /** The decoder of the values, or null if they are {@link #indices}. Booleans are indices into false and true. */
    public @Nullable ValueDecoder values() throws IOException {
        if (!started) {
            started = true;
            decoder = start();
        }
        return decoder;
    }

    private @Nullable ValueDecoder start() throws IOException {
        PhysicalType type = field.leaf().type();
        boolean arrays = type == PhysicalType.BYTE_ARRAY || type == PhysicalType.FIXED_LEN_BYTE_ARRAY;
        if (type == PhysicalType.BOOLEAN && encoding == Encoding.PLAIN) {
            indices.startBits();
        } else if (type == PhysicalType.BOOLEAN && encoding == Encoding.RLE) {
            bytes.readInt();
            indices.start(1);
        } else if (type != PhysicalType.BOOLEAN && encoding.usesDictionary()) {
            indices.start(bytes.readByte());
        } else if (encoding == Encoding.PLAIN) {
            return new PlainDecoder(field, bytes);
        } else if (encoding == Encoding.DELTA_BINARY_PACKED
                && (type == PhysicalType.INT32 || type == PhysicalType.INT64)) {
            return new DeltaInts(field, bytes);
        } else if (arrays && (encoding == Encoding.DELTA_LENGTH_BYTE_ARRAY || encoding == Encoding.DELTA_BYTE_ARRAY)) {
            return new DeltaBytes(field, bytes, encoding == Encoding.DELTA_BYTE_ARRAY, slots);
        } else if (encoding == Encoding.BYTE_STREAM_SPLIT && field.width() > 0 && type != PhysicalType.BOOLEAN) {
            return joinStreams();
        } else {
            throw lacking("values", encoding);
        }
        return null;
    }

    // BYTE_STREAM_SPLIT stores the first bytes of all values, then the second bytes and so on, so the whole page is
    // needed.
    private ValueDecoder joinStreams() throws IOException {
        int width = field.width();
        int count = (int) (bytes.remaining() / width);
        Objects.checkIndex(count, slots + 1L);
        byte[] joined = spare.whole(count * width);
        for (int stream = 0; stream < width; stream++) {
            for (int done = 0, some; done < count; done += some) {
                some = Math.min(PageBytes.STRIDE, count - done);
                bytes.require(some);
                byte[] in = bytes.data;
                for (int i = 0, from = bytes.position, at = done * width + stream; i < some; i++, at += width) {
                    joined[at] = in[from + i];
                }
                bytes.position += some;
            }
        }
        return new PlainDecoder(field, spare);
    }

    /** Appends a bit for each of the next rows of a flat column, and returns how many of them have a value. */
    public int readValidity(int rows, BitAppender validity) throws IOException {
        long before = validity.size();
        if (definitions.width() == 0) {
            validity.repeat(1, 1, rows);
            return rows;
        }
        boolean varied = definitions.width() == 1
                ? definitions.copyTo(rows, validity)
                : definitions.matchTo(rows, field.validLevel(), validity);
        return varied ? validity.count(before) : rows;
    }

    /** Passes over rows of a flat column. */
    public void skipRows(int rows) throws IOException {
        for (int done = 0, some; done < rows; done += some) {
            some = Math.min(Snapshot.MAX_ROWS, rows - done);
            skipped.clear();
            skipValues(readValidity(some, skipped));
        }
    }

    void skipValues(int count) throws IOException {
        ValueDecoder values = count == 0 ? null : values();
        if (values != null) {
            values.skip(count);
        } else if (count > 0) {
            indices.skip(count);
        }
    }

    public long sizeInBytes() {
        return (long) bytes.data.length
                + spare.data.length
                + definitionBytes.data.length
                + repetitionBytes.data.length
                + (decoder instanceof DeltaBytes deltas ? deltas.sizeInBytes() : 0);
    }

    public void free() throws IOException {
        decoder = null;
        for (PageBytes buffer : List.of(bytes, spare, definitionBytes, repetitionBytes)) {
            buffer.free();
        }
    }
}
