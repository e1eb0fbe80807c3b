package dev.bitloom.internal.parquet.meta;

import dev.bitloom.internal.hardwood.internal.thrift.ThriftCompactReader;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a page header that are needed to read the page. Hardwood's reader also checks the fields that are not
 * needed, and so refuses the count of -1 nulls that parquet-java writes in version 2 pages without statistics.
 */
public final class PageHeader {
    // Numbers from parquet.thrift.
    private static final int DATA_PAGE = 0;
    private static final int DICTIONARY_PAGE = 2;
    private static final int DATA_PAGE_V2 = 3;

    public int expandedBytes = -1;
    public int storedBytes = -1;

    public @Nullable Integer crc;

    private int type = -1;
    // The leading fields of the header of the page's type.
    private int[] fields = {};

    public PageHeader(ThriftCompactReader in) throws IOException {
        Thrift.struct(in, (id, _) -> {
            switch (id) {
                case 1 -> type = in.readI32();
                case 2 -> expandedBytes = in.readI32();
                case 3 -> storedBytes = in.readI32();
                case 4 -> crc = in.readI32();
                case 5, 7, 8 -> {
                    if (type != (id == 5 ? DATA_PAGE : id == 7 ? DICTIONARY_PAGE : DATA_PAGE_V2)) {
                        return false;
                    }
                    fields = Thrift.integers(in, 7);
                }
                default -> {
                    return false;
                }
            }
            return true;
        });
        if (type < 0 || expandedBytes < 0 || storedBytes < 0) {
            throw new IOException("A page lacks its type or size");
        }
    }

    public boolean isData() {
        return type == DATA_PAGE || type == DATA_PAGE_V2;
    }

    public boolean isVersion2() {
        return type == DATA_PAGE_V2;
    }

    public boolean isDictionary() {
        return type == DICTIONARY_PAGE;
    }

    /** The number of values in a data page, nulls included, or of entries in a dictionary page. */
    public int values() {
        return Objects.checkIndex(fields[0], Integer.MAX_VALUE);
    }

    public Encoding encoding() {
        return Encoding.of(fields[isVersion2() ? 3 : 1]);
    }

    /** Only in version 1. */
    public Encoding definitionEncoding() {
        return Encoding.of(fields[2]);
    }

    /** Only in version 1. */
    public Encoding repetitionEncoding() {
        return Encoding.of(fields[3]);
    }

    /** Only in version 2. */
    public int definitionBytes() {
        return Objects.checkIndex(fields[4], storedBytes + 1);
    }

    /** Only in version 2. */
    public int repetitionBytes() {
        return Objects.checkIndex(fields[5], storedBytes + 1);
    }

    /** Only in version 2. */
    public boolean isCompressed() {
        return fields[6] != Thrift.FALSE;
    }

    /** In the order of their numbers in parquet.thrift. */
    public enum Encoding {
        PLAIN,
        GROUP_VAR_INT,
        PLAIN_DICTIONARY,
        RLE,
        BIT_PACKED,
        DELTA_BINARY_PACKED,
        DELTA_LENGTH_BYTE_ARRAY,
        DELTA_BYTE_ARRAY,
        RLE_DICTIONARY,
        BYTE_STREAM_SPLIT,
        UNKNOWN;

        static Encoding of(int number) {
            return number >= 0 && number < values().length ? values()[number] : UNKNOWN;
        }

        public boolean usesDictionary() {
            return this == PLAIN_DICTIONARY || this == RLE_DICTIONARY;
        }
    }
}
