package dev.bitloom.internal.parquet;

import dev.bitloom.error.BitloomException;
import dev.hardwood.internal.compression.DecompressorFactory;
import dev.hardwood.internal.metadata.PageHeader;
import dev.hardwood.internal.reader.Dictionary;
import dev.hardwood.internal.reader.Page;
import dev.hardwood.internal.reader.PageDecoder;
import dev.hardwood.internal.thrift.PageHeaderReader;
import dev.hardwood.internal.thrift.ThriftCompactReader;
import dev.hardwood.metadata.ColumnMetaData;
import dev.hardwood.metadata.CompressionCodec;
import dev.hardwood.schema.ColumnSchema;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The data pages of one column chunk, decoded one at a time. Every step moves forward in the file or throws. */
final class PageWalk {
    private static final int FIRST_WINDOW = 512;
    private static final int MAX_HEADER = 64 << 20;
    // Without a pool of native decompressors gzip goes through the JDK, and needs no native access.
    private static final DecompressorFactory CODECS = new DecompressorFactory(null);

    private final PlainStrings strings;
    private final PageWindows windows;
    private final ChannelInput input;
    private final ColumnMetaData chunk;
    private final ColumnSchema leaf;
    private final PageDecoder decoder;
    private @Nullable Dictionary dictionary;
    private final boolean keepsIndices;
    private byte[][] entries = {};
    private long position;
    private long valuesLeft;
    private int headerLength;

    /** With {@code keepsIndices}, dictionary-encoded byte arrays come as positions in {@link #entries}, and plain ones as lengths in {@code strings}. */
    PageWalk(
            ChannelInput input,
            ColumnMetaData chunk,
            ColumnSchema leaf,
            boolean keepsIndices,
            PlainStrings strings,
            PageWindows windows) {
        this.windows = windows;
        this.strings = strings;
        if (chunk.codec() == CompressionCodec.LZO) {
            throw new BitloomException(
                    BitloomException.Kind.UNSUPPORTED, "it is compressed with LZO. Write it with zstd or Snappy");
        }
        this.input = input;
        this.chunk = chunk;
        this.leaf = leaf;
        this.keepsIndices = keepsIndices;
        decoder = new PageDecoder(chunk, leaf, CODECS);
        valuesLeft = chunk.numValues();
        // Writers put 0 for an offset that they do not have.
        long dictionaryStart = Objects.requireNonNullElse(chunk.dictionaryPageOffset(), 0L);
        long dataStart = chunk.dataPageOffset();
        position = dictionaryStart > 0 && (dictionaryStart < dataStart || dataStart == 0) ? dictionaryStart : dataStart;
    }

    /** The next page that has values, or null after the last. Old writers understate a chunk's size, so it is ignored. */
    @Nullable
    Page next() throws IOException {
        if (windows.hasNext()) {
            return windows.next();
        }
        while (valuesLeft > 0) {
            PageHeader header = readHeader();
            long start = position;
            int length =
                    Math.addExact(headerLength, Objects.checkIndex(header.compressedPageSize(), Integer.MAX_VALUE));
            position += length;
            if (header.type() == PageHeader.PageType.DICTIONARY_PAGE) {
                readDictionary(header, readBody(header, start));
            } else if (header.type() != PageHeader.PageType.INDEX_PAGE) {
                int values = header.type() == PageHeader.PageType.DATA_PAGE
                        ? header.dataPageHeader().numValues()
                        : header.dataPageHeaderV2().numValues();
                valuesLeft -= Objects.checkIndex(values, valuesLeft + 1);
                if (values > 0 && keepsIndices && PlainStrings.handles(header, leaf)) {
                    ByteBuffer body = readBody(header, start);
                    return strings.split(
                            header, body, leaf.maxDefinitionLevel(), CODECS.getDecompressor(chunk.codec()));
                }
                if (values > 0) {
                    strings.drop();
                    return windows.start(() -> decoder.decodePage(input.readRange(start, length), dictionary));
                }
            }
        }
        return null;
    }

    // A header does not state its own length, which statistics can make large.
    private PageHeader readHeader() throws IOException {
        long left = Math.min(MAX_HEADER, input.length() - position);
        for (long window = FIRST_WINDOW; ; window *= 16) {
            ThriftCompactReader thrift =
                    new ThriftCompactReader(input.readRange(position, (int) Math.min(window, left)));
            try {
                PageHeader header = PageHeaderReader.read(thrift);
                headerLength = thrift.getBytesRead();
                return header;
            } catch (EOFException e) {
                if (window >= left) {
                    throw e;
                }
            }
        }
    }

    private ByteBuffer readBody(PageHeader header, long start) throws IOException {
        ByteBuffer body = input.readRange(start + headerLength, header.compressedPageSize());
        if (header.crc() != null) {
            CRC32 crc = new CRC32();
            crc.update(body.duplicate());
            if ((int) crc.getValue() != header.crc()) {
                throw new IOException("CRC mismatch in a page");
            }
        }
        return body;
    }

    private void readDictionary(PageHeader header, ByteBuffer body) throws IOException {
        int entries = Objects.checkIndex(header.dictionaryPageHeader().numValues(), header.uncompressedPageSize() + 2);
        byte[] plain = entries == 0
                ? new byte[0]
                : CODECS.getDecompressor(chunk.codec()).decompress(body, header.uncompressedPageSize());
        dictionary = Dictionary.parse(plain, entries, leaf.type(), leaf.typeLength());
        if (keepsIndices && dictionary instanceof Dictionary.ByteArrayDictionary arrays) {
            this.entries = arrays.values();
            dictionary =
                    new Dictionary.IntDictionary(IntStream.range(0, entries).toArray());
        }
    }

    /** What the pages of integers in a column of strings refer to. */
    byte[][] entries() {
        return entries;
    }
}
