package dev.bitloom.internal.encoding;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.IntBounds;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.encoding.floats.FloatWidth;
import dev.bitloom.internal.encoding.ints.IntEncoder;
import dev.bitloom.internal.encoding.text.StringDictionary;
import dev.bitloom.io.BinaryWriter;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Policy;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Encodes the chunks of one column, in order. One thread at a time uses it. */
public final class ColumnEncoder {
    private final DataType type;
    private final Policy policy;
    private final @Nullable BytesChunkEncoder strings;

    /** Goes on from the column's stored dictionaries. */
    public ColumnEncoder(DataType type, Policy policy, List<StringDictionary> dictionaries) {
        this.type = type;
        this.policy = policy;
        strings = holdsBytes(type) ? new BytesChunkEncoder(dictionaries) : null;
    }

    public static boolean holdsBytes(DataType type) {
        return type.kind() == DataType.Kind.STRING || type.kind() == DataType.Kind.BINARY;
    }

    /** Shows the next few chunks before any of them is encoded. */
    public void preview(List<Values> chunks) {
        if (strings != null) {
            strings.preview(chunks);
        }
    }

    /** What the column's growing dictionary takes on the heap. */
    public long heapBytes() {
        return strings == null ? 0 : strings.heapBytes();
    }

    /** Encodes 1 to 65,536 values, and lets the dictionary grow to about {@code heapBytes} at most. */
    public EncodedChunk encode(Values given, long heapBytes, Scratch scratch) {
        Values values = given;
        if (given instanceof Ints original && (original.hasNulls || original.wide)) {
            // A copy, whose nulls can be filled.
            values = new Ints();
            values.append(given, 0, given.size);
        }
        IntEncoder encoder = new IntEncoder(policy, scratch);
        BinaryWriter out = scratch.writer();
        Validity.write(values, values.nullCount(), policy, out);
        if (values instanceof Bytes bytes) {
            return Objects.requireNonNull(strings).encode(bytes, heapBytes, encoder, out);
        }
        ChunkHeader header = describe(values);
        if (values instanceof Ints ints) {
            StoredInts.write(ints, header, encoder, out);
        } else {
            StoredFloats.write((Doubles) values, FloatWidth.of(type), encoder, out);
        }
        return new EncodedChunk(header, out.toByteArray(), null);
    }

    /** The statistics of some values. Integers are first narrowed, and their nulls filled. */
    static ChunkHeader describe(Values values) {
        int rows = values.size;
        int nulls = values.nullCount();
        if (values instanceof Ints ints) {
            ints.narrow();
            Validity.fillNulls(ints, ints.values);
            if (ints.wide) {
                Validity.fillNulls(ints, ints.high);
                return new ChunkHeader(rows, nulls, 0, 0, true, ChunkHeader.NO_DICTIONARY);
            }
            IntBounds bounds = IntBounds.of(ints.values, rows);
            return new ChunkHeader(rows, nulls, bounds.min(), bounds.max());
        }
        if (nulls == rows || values instanceof Lists) {
            return new ChunkHeader(rows, nulls, 0, 0);
        }
        if (values instanceof Bytes strings) {
            IntBounds prefixes = prefixes(strings);
            return new ChunkHeader(rows, nulls, prefixes.min(), prefixes.max());
        }
        IntBounds bounds = sortable((Doubles) values);
        return new ChunkHeader(
                rows,
                nulls,
                Double.doubleToLongBits(Doubles.fromSortable(bounds.min())),
                Double.doubleToLongBits(Doubles.fromSortable(bounds.max())));
    }

    private static IntBounds prefixes(Bytes strings) {
        long min = Long.MAX_VALUE;
        long max = Long.MIN_VALUE;
        for (int row = 0; row < strings.size; row++) {
            long prefix = strings.prefix(row);
            if ((prefix < min || prefix > max) && !strings.isNull(row)) {
                min = Math.min(min, prefix);
                max = Math.max(max, prefix);
            }
        }
        return new IntBounds(min, max);
    }

    private static IntBounds sortable(Doubles doubles) {
        long min = Long.MAX_VALUE;
        long max = Long.MIN_VALUE;
        for (int row = 0; row < doubles.size; row++) {
            long word = Doubles.sortable(doubles.values[row]);
            if ((word < min || word > max) && !doubles.isNull(row)) {
                min = Math.min(min, word);
                max = Math.max(max, word);
            }
        }
        return new IntBounds(min, max);
    }
}
