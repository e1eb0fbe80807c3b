package dev.bitloom.internal.parquet.write;

import com.github.luben.zstd.Zstd;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.hardwood.internal.compression.Compressor;
import dev.bitloom.internal.hardwood.internal.compression.CompressorFactory;
import dev.bitloom.internal.hardwood.internal.thrift.PageHeaderWriter;
import dev.bitloom.internal.hardwood.internal.thrift.ThriftCompactWriter;
import dev.bitloom.internal.hardwood.metadata.ColumnIndex;
import dev.bitloom.internal.hardwood.metadata.CompressionCodec;
import dev.bitloom.internal.hardwood.metadata.Encoding;
import dev.bitloom.internal.hardwood.metadata.PageEncodingStats;
import dev.bitloom.internal.hardwood.metadata.PageLocation;
import dev.bitloom.internal.hardwood.metadata.PageType;
import dev.bitloom.internal.hardwood.metadata.PhysicalType;
import dev.bitloom.internal.hardwood.metadata.Statistics;
import dev.bitloom.io.BinaryWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** Encodes the chunks of one leaf, a page at a time. One thread at a time uses it. */
final class ChunkWriter {
    private static final int PAGE_BYTES = 1 << 20;
    private static final int PAGE_ROWS = 1 << 15;

    /** About what a leaf holds beside its finished pages. */
    static final int EMPTY_BYTES = 1 << 18;

    final WrittenLeaf leaf;
    private final CompressionCodec codec;
    private final Compressor compressor;
    private final PhysicalType physical;
    private PageDictionary dictionary = new PageDictionary();
    private PageStatistics statistics;
    private List<byte[]> pages = new ArrayList<>();
    private List<PageLocation> locations = new ArrayList<>();
    private int codedPages;
    private long rows;
    private long slots;
    private long storedBytes;
    private long expandedBytes;

    /**
     * The pages of a chunk. Their locations count from the end of the dictionary page, which comes first.
     *
     * @param dictionaryBytes 0 if there is no dictionary
     */
    record Encoded(
            PhysicalType type,
            CompressionCodec codec,
            List<byte[]> pages,
            int dictionaryBytes,
            List<PageLocation> locations,
            List<PageEncodingStats> encodings,
            long rows,
            long slots,
            long storedBytes,
            long expandedBytes,
            Statistics statistics,
            @Nullable ColumnIndex bounds) {}

    ChunkWriter(WrittenLeaf leaf, CompressionCodec codec) {
        this.leaf = leaf;
        this.codec = codec;
        compressor = new CompressorFactory().getCompressor(codec);
        physical = PhysicalValues.physical(leaf.type());
        statistics = new PageStatistics(leaf.type());
    }

    /** Adds rows to the open row group. */
    void append(Batch batch) throws IOException {
        Values column = batch.column(leaf.column());
        Values values = leaf.valuesIn(column);
        long bytes = 1 + (long) Integer.BYTES * values.size + Lists.contentBytes(values, 0, values.size);
        int step = Math.clamp((long) PAGE_BYTES * batch.rows() / bytes, 1, PAGE_ROWS);
        try {
            for (int from = 0; from < batch.rows(); from += step) {
                addPage(column, from, Math.min(step, batch.rows() - from));
            }
        } catch (BitloomException e) {
            throw new BitloomException(
                    e.kind(),
                    "Cannot write column \"" + leaf.names().getFirst() + "\" as Parquet: " + e.getMessage() + ".",
                    e);
        }
    }

    private void addPage(Values column, int from, int count) throws IOException {
        Shredder page = new Shredder(leaf, column, from, count);
        Values stored = PhysicalValues.stored(leaf.type(), page.values);
        BinaryWriter body = new BinaryWriter();
        page.writeLevels(body);
        boolean coded = physical != PhysicalType.BOOLEAN && dictionary.writeIndices(stored, body);
        if (!coded) {
            PhysicalValues.writePlain(physical, stored, body);
        }
        statistics.addPage(
                coded && physical == PhysicalType.BYTE_ARRAY ? dictionary.distinct() : page.values,
                page.slots() - stored.size);
        Encoding encoding = coded ? Encoding.RLE_DICTIONARY : Encoding.PLAIN;
        long start = storedBytes;
        pages.add(seal(body, page.slots(), encoding, false));
        locations.add(new PageLocation(start, pages.getLast().length, rows));
        codedPages += coded ? 1 : 0;
        rows += count;
        slots += page.slots();
    }

    /** Compresses the body of a page, and puts its header before it. */
    private byte[] seal(BinaryWriter body, int values, Encoding encoding, boolean ofDictionary) throws IOException {
        byte[] plain = body.toByteArray();
        // Numbers and indices gain next to nothing from zstd's usual level, which is slower.
        byte[] packed =
                codec == CompressionCodec.ZSTD && (physical != PhysicalType.BYTE_ARRAY || encoding != Encoding.PLAIN)
                        ? Zstd.compress(plain, 1)
                        : compressor.compress(plain, 0, plain.length);
        CRC32 crc = new CRC32();
        crc.update(packed);
        ThriftCompactWriter header = new ThriftCompactWriter();
        if (ofDictionary) {
            PageHeaderWriter.writeDictionaryPageV1(
                    header, values, plain.length, packed.length, (int) crc.getValue(), encoding);
        } else {
            PageHeaderWriter.writeDataPageV1(
                    header, values, plain.length, packed.length, (int) crc.getValue(), encoding);
        }
        byte[] page = Arrays.copyOf(header.toByteArray(), header.size() + packed.length);
        System.arraycopy(packed, 0, page, header.size(), packed.length);
        storedBytes += page.length;
        expandedBytes += header.size() + plain.length;
        return page;
    }

    long sizeInBytes() {
        return storedBytes + dictionary.sizeInBytes();
    }

    /** Ends the row group. */
    Encoded flush() throws IOException {
        List<PageEncodingStats> encodings = new ArrayList<>();
        if (codedPages > 0) {
            BinaryWriter body = new BinaryWriter();
            PhysicalValues.writePlain(physical, dictionary.entries(), body);
            pages.addFirst(seal(body, dictionary.entries().size, Encoding.PLAIN, true));
            encodings.add(new PageEncodingStats(PageType.DICTIONARY_PAGE, Encoding.PLAIN, 1));
            encodings.add(new PageEncodingStats(PageType.DATA_PAGE, Encoding.RLE_DICTIONARY, codedPages));
        }
        if (codedPages < locations.size()) {
            encodings.add(new PageEncodingStats(PageType.DATA_PAGE, Encoding.PLAIN, locations.size() - codedPages));
        }
        Encoded encoded = new Encoded(
                physical,
                codec,
                pages,
                codedPages > 0 ? pages.getFirst().length : 0,
                locations,
                encodings,
                rows,
                slots,
                storedBytes,
                expandedBytes,
                statistics.ofChunk(),
                statistics.ofPages());
        dictionary = new PageDictionary();
        statistics = new PageStatistics(leaf.type());
        pages = new ArrayList<>();
        locations = new ArrayList<>();
        codedPages = 0;
        rows = 0;
        slots = 0;
        storedBytes = 0;
        expandedBytes = 0;
        return encoded;
    }
}
