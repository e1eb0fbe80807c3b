package dev.bitloom.internal.parquet;

import dev.bitloom.internal.batch.Bytes;
import dev.hardwood.internal.compression.Decompressor;
import dev.hardwood.internal.encoding.RleBitPackingHybridDecoder;
import dev.hardwood.internal.metadata.PageHeader;
import dev.hardwood.internal.reader.Page;
import dev.hardwood.metadata.Encoding;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.schema.ColumnSchema;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;

/**
 * The commonest page of long text: version 1, plain byte arrays. Hardwood makes an array of each value, which costs more
 * than all the rest of loading it; here the values are moved end to end in one buffer.
 */
final class PlainStrings {
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

    private byte[] text = {};
    private int taken = -1;

    static boolean handles(PageHeader header, ColumnSchema leaf) {
        return leaf.type() == PhysicalType.BYTE_ARRAY
                && header.type() == PageHeader.PageType.DATA_PAGE
                && header.dataPageHeader().encoding() == Encoding.PLAIN
                && (leaf.maxDefinitionLevel() == 0
                        || header.dataPageHeader().definitionLevelEncoding() == Encoding.RLE);
    }

    /** Keeps the text of a page of a flat column, and returns a page of its lengths. */
    Page split(PageHeader header, ByteBuffer body, int present, Decompressor codec) throws IOException {
        int size = header.uncompressedPageSize();
        byte[] page = codec.decompress(body, size);
        int[] lengths = new int[header.dataPageHeader().numValues()];
        int[] levels = new int[lengths.length];
        int at = 0;
        if (present > 0) {
            int levelBytes = (int) INTS.get(page, 0);
            at = Objects.checkFromIndexSize(Integer.BYTES, levelBytes, size) + levelBytes;
            new RleBitPackingHybridDecoder(page, Integer.BYTES, levelBytes, 1).readInts(levels, 0, levels.length);
        }
        text = text.length < size ? new byte[size] : text;
        for (int i = 0, used = 0; i < lengths.length; i++) {
            if (levels[i] == present) {
                int length = (int) INTS.get(page, at);
                at = Objects.checkFromIndexSize(at + Integer.BYTES, length, size);
                System.arraycopy(page, at, text, used, length);
                lengths[i] = length;
                at += length;
                used += length;
            }
        }
        taken = 0;
        return new Page.IntPage(lengths, levels, null, present, lengths.length);
    }

    /** Notes that the column has moved on to another kind of page. */
    void drop() {
        taken = -1;
    }

    boolean isLoaded() {
        return taken >= 0;
    }

    /** Copies the page's next values to rows that the column already has. */
    void take(int[] lengths, int from, int count, Bytes out, int at) {
        int end = out.used;
        for (int i = 0; i < count; i++) {
            out.starts[at + i] = end;
            end += lengths[from + i];
            out.ends[at + i] = end;
        }
        int total = end - out.used;
        out.reserveBytes(total);
        System.arraycopy(text, taken, out.data, out.used, total);
        out.used = end;
        taken += total;
    }
}
