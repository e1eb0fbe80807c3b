package dev.bitloom.internal.parquet.write;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.IntBounds;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.hardwood.metadata.ColumnIndex;
import dev.bitloom.internal.hardwood.metadata.Statistics;
import dev.bitloom.io.BinaryWriter;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The bounds and null counts of a chunk and of its pages. */
final class PageStatistics {
    private static final int BOUND_BYTES = 64;
    private static final byte[] NONE = {};

    private final DataType type;
    // The least and the greatest value of each page that has values.
    private final Values extremes;
    private final List<byte[]> lower = new ArrayList<>();
    private final List<byte[]> upper = new ArrayList<>();
    private final BitSet onlyNulls = new BitSet();
    private final Ints nulls = new Ints();
    private long nans;
    private boolean bounded;

    PageStatistics(DataType type) {
        this.type = type;
        extremes = Values.of(type);
        bounded = type.kind() != DataType.Kind.INTERVAL && type.kind() != DataType.Kind.NULL;
    }

    /** Takes the values of a page that are not null. */
    void addPage(Values values, int nullCount) {
        onlyNulls.set(nulls.size, values.size == 0);
        nulls.append(nullCount);
        nans += values instanceof Doubles doubles ? countNans(doubles) : 0;
        // Bounds leave NaN out, but Spark and DuckDB sort NaN above all numbers. Given bounds, they would wrongly skip
        // the rows that hold it.
        bounded &= nans == 0;
        if (!bounded || values.size == 0) {
            lower.add(NONE);
            upper.add(NONE);
            return;
        }
        Values ends = extremesOf(values);
        // A long string counts only with enough of its start to show that it is cut.
        for (int end = 0; ends instanceof Bytes text && end < 2; end++) {
            text.ends[end] = text.starts[end] + Math.min(text.length(end), BOUND_BYTES + 1);
        }
        extremes.append(ends, 0, 2);
        lower.add(bound(ends, 0));
        upper.add(bound(ends, 1));
    }

    private static int countNans(Doubles values) {
        int count = 0;
        for (int row = 0; row < values.size; row++) {
            count += Double.isNaN(values.values[row]) ? 1 : 0;
        }
        return count;
    }

    private static Values extremesOf(Values values) {
        Values ends = values.emptyLike();
        if (values instanceof Ints ints && !ints.wide) {
            IntBounds bounds = IntBounds.of(ints.values, ints.size);
            ((Ints) ends).append(bounds.min());
            ((Ints) ends).append(bounds.max());
            return ends;
        }
        int[] rows = new int[2];
        for (int row = 1; row < values.size; row++) {
            rows[0] = values.compare(row, values, rows[0]) < 0 ? row : rows[0];
            rows[1] = values.compare(row, values, rows[1]) > 0 ? row : rows[1];
        }
        ends.append(values, rows, 0, 2);
        // The format asks for bounds that take in both zeros.
        if (ends instanceof Doubles doubles) {
            doubles.values[0] = doubles.values[0] == 0 ? -0.0 : doubles.values[0];
            doubles.values[1] += 0.0;
        }
        return ends;
    }

    /** The lower bound for row 0, and the upper for row 1. */
    private byte[] bound(Values ends, int row) {
        Values stored = PhysicalValues.stored(type, ends);
        if (stored instanceof Bytes text) {
            return isWhole(ends, row) ? text.bytes(row) : shortened(text.bytes(row), row == 1);
        }
        byte[] word = new BinaryWriter().writeLong(((Ints) stored).values[row]).toByteArray();
        return Arrays.copyOf(word, PhysicalValues.wordBytes(PhysicalValues.physical(type)));
    }

    private static boolean isWhole(Values ends, int row) {
        return !(ends instanceof Bytes text) || text.length(row) <= BOUND_BYTES;
    }

    /** Cuts between two characters. The last byte of an upper bound goes up, where that leaves a character. */
    private byte[] shortened(byte[] value, boolean up) {
        for (int length = BOUND_BYTES; length > 0; length--) {
            int last = value[length - 1] & 0xFF;
            if ((value[length] & 0xC0) != 0x80 && (!up || (last != 0x7F && last < 0xBF))) {
                byte[] bound = Arrays.copyOf(value, length);
                bound[length - 1] += (byte) (up ? 1 : 0);
                return bound;
            }
        }
        bounded = false;
        return NONE;
    }

    Statistics ofChunk() {
        long nullCount = Arrays.stream(nulls.values, 0, nulls.size).sum();
        Long nanCount = type.isFloatingPoint() ? Long.valueOf(nans) : null;
        if (!bounded || extremes.size == 0) {
            return new Statistics(null, null, nullCount, null, false, false, false, nanCount);
        }
        Values ends = extremesOf(extremes);
        return new Statistics(
                bound(ends, 0), bound(ends, 1), nullCount, null, false, isWhole(ends, 0), isWhole(ends, 1), nanCount);
    }

    @Nullable
    ColumnIndex ofPages() {
        boolean[] nullPages = new boolean[nulls.size];
        onlyNulls.stream().forEach(page -> nullPages[page] = true);
        return !bounded
                ? null
                : new ColumnIndex(
                        nullPages,
                        lower,
                        upper,
                        ColumnIndex.BoundaryOrder.UNORDERED,
                        Arrays.copyOf(nulls.values, nulls.size),
                        null,
                        null,
                        type.isFloatingPoint() ? new long[nulls.size] : null);
    }
}
