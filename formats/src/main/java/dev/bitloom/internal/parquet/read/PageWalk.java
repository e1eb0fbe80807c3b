package dev.bitloom.internal.parquet.read;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.files.input.Utf8Check;
import dev.bitloom.internal.hardwood.internal.thrift.ThriftCompactReader;
import dev.bitloom.internal.hardwood.internal.thrift.ThriftTruncatedException;
import dev.bitloom.internal.hardwood.metadata.PageLocation;
import dev.bitloom.internal.hardwood.metadata.PhysicalType;
import dev.bitloom.internal.parquet.meta.ColumnChunk;
import dev.bitloom.internal.parquet.meta.PageHeader;
import dev.bitloom.internal.parquet.meta.ParquetField;
import dev.bitloom.internal.parquet.page.DataPage;
import dev.bitloom.internal.parquet.page.Decompression;
import dev.bitloom.internal.parquet.page.FileWindow;
import dev.bitloom.internal.parquet.page.PageBytes;
import dev.bitloom.internal.parquet.page.PlainDecoder;
import dev.bitloom.internal.rowgroup.FileDictionary;
import dev.bitloom.table.DataType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Finds the pages of one column's chunks, and opens only those that are wanted. Every step moves forward in the file or
 * throws. Old writers understate a chunk's size, so the size only limits reading ahead and never ends the walk.
 */
final class PageWalk {
    private static final int LEAST_HEADER = 32;
    private static final int MAX_HEADER = 64 << 20;

    final DataPage page;
    /**
     * How many slots (values and nulls) of the chunk come before the current page, and how many up to its end. In a
     * flat column a slot is a row.
     */
    long first;

    long end;

    private final ParquetField field;
    private final FileWindow window;
    private final ColumnChunk chunk;
    private @Nullable PageHeader header;
    private long position;
    private long body;
    private boolean open;
    private @Nullable FileDictionary dictionary;

    PageWalk(ParquetField field, ColumnChunk chunk, FileWindow window, DataPage page) {
        this.field = field;
        this.chunk = chunk;
        this.window = window;
        this.page = page;
        window.limit(chunk.start() + chunk.storedBytes);
        window.proceed();
        rewind();
    }

    void rewind() {
        position = chunk.start();
        header = null;
        first = 0;
        end = 0;
        open = false;
    }

    boolean isOpen() {
        return open;
    }

    /** Moves to the next data page that has slots. */
    void next() throws IOException {
        if (header != null) {
            if (!open && !window.holds(body + header.storedBytes)) {
                window.jump();
            }
            position = body + header.storedBytes;
        }
        first = end;
        open = false;
        for (PageHeader found = readHeader(position); ; found = readHeader(position)) {
            if (found.isData() && found.values() != 0) {
                header = found;
                end = first + Objects.checkIndex(found.values(), chunk.values - first + 1);
                return;
            }
            position = body + found.storedBytes;
        }
    }

    /** Moves to a page that the index has located. */
    void jumpTo(PageIndex index, int number) throws IOException {
        PageLocation location = index.location(number);
        if (index.firstRow(number) != end && !window.holds(location.offset())) {
            window.expect(location.compressedPageSize());
        }
        header = null;
        position = location.offset();
        end = index.firstRow(number);
        next();
        if (end != index.firstRow(number + 1)) {
            throw new IOException("A page does not have the rows that its index states");
        }
    }

    // A header does not state its own length, which statistics can make large.
    private PageHeader readHeader(long at) throws IOException {
        for (long wanted = LEAST_HEADER; ; ) {
            ByteBuffer bytes = window.from(at, wanted);
            int available = bytes.remaining();
            ThriftCompactReader thrift = new ThriftCompactReader(bytes);
            try {
                PageHeader found = new PageHeader(thrift);
                body = at + thrift.getBytesRead();
                return found;
            } catch (ThriftTruncatedException cutShort) {
                if (available < wanted || available >= MAX_HEADER) {
                    throw cutShort;
                }
                wanted = 4L * available;
            }
        }
    }

    /** Opens the page at hand, from its start. */
    void open() throws IOException {
        PageHeader current = Objects.requireNonNull(header);
        if (current.encoding().usesDictionary() && dictionary() == null) {
            throw new IOException("A page refers to a dictionary that is not there");
        }
        check(current, body);
        page.open(current, chunk.codec, window, body);
        open = true;
    }

    private void check(PageHeader of, long start) throws IOException {
        if (of.crc == null) {
            return;
        }
        CRC32 crc = new CRC32();
        for (int done = 0, some; done < of.storedBytes; done += some) {
            some = Math.min(of.storedBytes - done, 32 * PageBytes.STRIDE);
            int at = window.cover(start + done, some);
            crc.update(window.data, at, some);
        }
        if ((int) crc.getValue() != of.crc) {
            throw new IOException("CRC mismatch in a page");
        }
    }

    /** The chunk's dictionary, or null if it has none. Reading it closes the page at hand. */
    @Nullable
    FileDictionary dictionary() throws IOException {
        if (dictionary == null && field.leaf().type() == PhysicalType.BOOLEAN) {
            Ints both = new Ints();
            both.append(0);
            both.append(1);
            dictionary = new FileDictionary(both);
        } else if (dictionary == null) {
            long dataBody = body;
            if (chunk.dictionaryBytes() > 0 && !window.holds(chunk.start())) {
                window.expect(chunk.dictionaryBytes());
            }
            PageHeader found = readHeader(chunk.start());
            dictionary = found.isDictionary() ? readDictionary(found) : null;
            body = dataBody;
            window.proceed();
        }
        return dictionary;
    }

    private FileDictionary readDictionary(PageHeader found) throws IOException {
        open = false;
        check(found, body);
        Values entries = Values.of(field.valueType());
        int count = found.values();
        if (count > 0) {
            Decompression.open(chunk.codec, window, body, found.storedBytes, found.expandedBytes, page.bytes);
            new PlainDecoder(field, page.bytes).read(count, entries);
        }
        if (field.valueType().kind() == DataType.Kind.STRING) {
            Utf8Check.require((Bytes) entries);
        }
        return new FileDictionary(entries);
    }

    /** Whether every data page holds dictionary indices. Where the footer does not say, the pages' headers do. */
    boolean isAllCoded() throws IOException {
        boolean coded = chunk.coding != ColumnChunk.Coding.NOT_ALL;
        if (chunk.coding == ColumnChunk.Coding.UNKNOWN) {
            for (rewind(); coded && end < chunk.values; ) {
                next();
                coded = Objects.requireNonNull(header).encoding().usesDictionary();
            }
            rewind();
            window.proceed();
        }
        return coded;
    }

    /** Whether the page at hand and the dictionary can be read again at little cost. */
    boolean isCheapToReopen() {
        return chunk.expandedBytes <= 1 << 20;
    }

    long dictionaryBytes() {
        return dictionary == null ? 0 : dictionary.values().sizeInBytes();
    }
}
