package dev.bitloom.internal.parquet.page;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.parquet.meta.ParquetField;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** DELTA_LENGTH_BYTE_ARRAY, and DELTA_BYTE_ARRAY, in which each value also takes a prefix from the one before. */
final class DeltaBytes implements ValueDecoder {
    private final ParquetField field;
    private final PageBytes bytes;
    private final int @Nullable [] prefixes;
    private final int[] lengths;
    private byte[] value = {};
    private int valueLength;
    private int next;

    /** The page has at most this many values. */
    DeltaBytes(ParquetField field, PageBytes bytes, boolean prefixed, int most) throws IOException {
        this.field = field;
        this.bytes = bytes;
        prefixes = prefixed ? DeltaInts.lengths(field, bytes, most) : null;
        lengths = DeltaInts.lengths(field, bytes, most);
    }

    @Override
    public void read(int count, Values out) throws IOException {
        for (int row = PlainDecoder.extend(out, count); row < out.size; row++) {
            if (prefixes == null) {
                int length = lengths[next++];
                bytes.require(length);
                set(bytes.data, bytes.position, length, out, row);
                bytes.position += length;
            } else {
                rebuild(prefixes);
                set(value, 0, valueLength, out, row);
            }
        }
    }

    private void set(byte[] in, int from, int length, Values out, int row) throws IOException {
        if (field.width() > 0 && length != field.width()) {
            throw new IOException("A value does not have the length of its type");
        }
        PlainDecoder.set(field, in, from, length, out, row);
    }

    private void rebuild(int[] shared) throws IOException {
        int prefix = Objects.checkIndex(shared[next], valueLength + 1);
        int suffix = lengths[next++];
        bytes.require(suffix);
        valueLength = Math.addExact(prefix, suffix);
        if (value.length < valueLength) {
            value = Arrays.copyOf(value, Math.addExact(valueLength, valueLength / 4 + Values.SLACK));
        }
        System.arraycopy(bytes.data, bytes.position, value, prefix, suffix);
        bytes.position += suffix;
    }

    @Override
    public void skip(int count) throws IOException {
        for (int i = 0; i < count; i++) {
            if (prefixes == null) {
                bytes.skip(lengths[next++]);
            } else {
                rebuild(prefixes);
            }
        }
    }

    long sizeInBytes() {
        return (prefixes == null ? 4L : 8L) * lengths.length + value.length;
    }
}
