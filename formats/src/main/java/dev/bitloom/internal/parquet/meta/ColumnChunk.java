package dev.bitloom.internal.parquet.meta;

import dev.bitloom.internal.hardwood.internal.thrift.ThriftCompactReader;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the footer says of one column of one row group. It is not changed once it has been read. */
public final class ColumnChunk {
    // Numbers from parquet.thrift.
    private static final int DICTIONARY_PAGE = 2;
    private static final int INDEX_PAGE = 1;
    private static final int PLAIN_DICTIONARY = 2;
    private static final int RLE_DICTIONARY = 8;
    private static final int DICTIONARY_ENCODINGS = 1 << PLAIN_DICTIONARY | 1 << RLE_DICTIONARY;
    private static final int LEVEL_ENCODINGS = 1 << 3 | 1 << 4;

    /** Whether the data pages of a chunk hold dictionary indices, as far as the footer tells. */
    public enum Coding {
        ALL,
        NOT_ALL,
        /** The footer lists PLAIN, which may be the encoding of only the dictionary page. */
        UNKNOWN
    }

    public int codec;
    public long values = -1;
    public long expandedBytes;
    public long storedBytes;
    /** The number of data pages, or 0 if the footer does not say. */
    public int pages;

    public Coding coding = Coding.UNKNOWN;
    boolean elsewhere;

    public long nulls = ChunkStatistics.UNKNOWN;
    public byte @Nullable [] min;
    public byte @Nullable [] max;
    /** Whether the bounds are the old ones, which were found by signed comparison whatever the type. */
    public boolean signedBounds;

    public boolean exactBounds;

    public long bloomOffset;
    public long offsetIndexOffset;
    public int offsetIndexLength;
    public long columnIndexOffset;
    public int columnIndexLength;

    private long dataOffset;
    private long dictionaryOffset;
    private int encodings;

    ColumnChunk(ThriftCompactReader in) throws IOException {
        Thrift.struct(in, (id, _) -> {
            switch (id) {
                case 1 -> elsewhere = in.readBinary().length > 0;
                case 3 -> Thrift.struct(in, (field, type) -> readMetadata(in, field, type));
                case 4 -> offsetIndexOffset = in.readI64();
                case 5 -> offsetIndexLength = in.readI32();
                case 6 -> columnIndexOffset = in.readI64();
                case 7 -> columnIndexLength = in.readI32();
                default -> {
                    return false;
                }
            }
            return true;
        });
        if (pages == 0 && (encodings & DICTIONARY_ENCODINGS) == 0) {
            coding = Coding.NOT_ALL;
        } else if (pages == 0 && (encodings & ~(1 << PLAIN_DICTIONARY | LEVEL_ENCODINGS)) == 0) {
            coding = Coding.ALL;
        }
    }

    private boolean readMetadata(ThriftCompactReader in, int id, byte type) throws IOException {
        switch (id) {
            case 2 -> Thrift.list(in, in::readI32).forEach(encoding -> encodings |= 1 << encoding);
            case 4 -> codec = in.readI32();
            case 5 -> values = in.readI64();
            case 6 -> expandedBytes = Math.max(0, in.readI64());
            case 7 -> storedBytes = Math.max(0, in.readI64());
            case 9 -> dataOffset = in.readI64();
            case 11 -> dictionaryOffset = in.readI64();
            case 12 -> readStatistics(in);
            case 13 -> countPages(Thrift.list(in, () -> Thrift.integers(in, 3)));
            case 14 -> {
                // One old writer stored a value of another type in this field, so the type is checked first.
                if (type != Thrift.I64) {
                    return false;
                }
                bloomOffset = in.readI64();
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    private void countPages(List<int[]> typeEncodingAndCount) {
        boolean coded = true;
        for (int[] entry : typeEncodingAndCount) {
            if (entry[0] != DICTIONARY_PAGE && entry[0] != INDEX_PAGE && entry[2] > 0) {
                pages += entry[2];
                coded &= entry[1] == PLAIN_DICTIONARY || entry[1] == RLE_DICTIONARY;
            }
        }
        coding = pages == 0 ? Coding.UNKNOWN : coded ? Coding.ALL : Coding.NOT_ALL;
    }

    private void readStatistics(ThriftCompactReader in) throws IOException {
        byte[][] bounds = new byte[7][];
        int[] exact = {0};
        Thrift.struct(in, (id, type) -> {
            switch (id) {
                case 1, 2, 5, 6 -> bounds[id] = in.readBinary();
                case 3 -> nulls = in.readI64();
                case 7, 8 -> exact[0] += type == Thrift.TRUE ? 1 : 0;
                default -> {
                    return false;
                }
            }
            return true;
        });
        signedBounds = bounds[5] == null || bounds[6] == null;
        max = bounds[signedBounds ? 1 : 5];
        min = bounds[signedBounds ? 2 : 6];
        exactBounds = !signedBounds && exact[0] == 2;
    }

    /** The file offset of the chunk's first page. Writers store 0 for an offset that they do not have. */
    public long start() {
        return dictionaryOffset > 0 && (dictionaryOffset < dataOffset || dataOffset == 0)
                ? dictionaryOffset
                : dataOffset;
    }

    /** About the stored size of the dictionary page, or 0 if that is not known. */
    public long dictionaryBytes() {
        return Math.clamp(dataOffset - start(), 0, storedBytes);
    }
}
