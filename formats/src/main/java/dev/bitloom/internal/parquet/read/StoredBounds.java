package dev.bitloom.internal.parquet.read;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.files.input.Utf8Check;
import dev.bitloom.internal.hardwood.metadata.PhysicalType;
import dev.bitloom.internal.parquet.meta.ColumnChunk;
import dev.bitloom.internal.parquet.meta.ParquetField;
import dev.bitloom.internal.parquet.page.PlainDecoder;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.table.DataType;
import org.jspecify.annotations.Nullable;

/** Turns the bounds that a writer stored into statistics, and drops those that cannot be trusted. */
final class StoredBounds {
    private StoredBounds() {}

    /** The lower and the upper bound of a chunk, or null if it has none that can be trusted. */
    static @Nullable Values of(ParquetField field, ColumnChunk chunk) {
        return field.trust().hasBounds(chunk.signedBounds) && chunk.min != null && chunk.max != null
                ? decode(field, chunk.min, chunk.max)
                : null;
    }

    /** Any number of nulls that cannot be a count of these rows is taken as unknown. */
    static ChunkStatistics statistics(ParquetField field, long rows, long nulls, @Nullable Values ends, boolean exact) {
        DataType type = field.column().type();
        long counted = field.trust().nulls() && nulls >= 0 && nulls <= rows ? nulls : ChunkStatistics.UNKNOWN;
        long certain = type.kind() == DataType.Kind.NULL
                ? rows
                : type.isNested() || field.column().nullable() ? counted : 0;
        // Rows that are all null have no bounds, so one of the two claims is false.
        boolean consistent = ends == null || certain < rows;
        if (ends == null || !consistent) {
            ChunkStatistics unknown =
                    ChunkStatistics.unknown(type, rows, consistent ? certain : ChunkStatistics.UNKNOWN);
            // Even without statistics the physical type bounds the values. That lets a grouping pack this key and its
            // null flag into one word with other keys.
            return unknown.bounded() && field.leaf().type() == PhysicalType.INT32 && field.calendar() == null
                    ? unknown.within(Integer.MIN_VALUE, 0xFFFF_FFFFL)
                    : unknown;
        }
        // A bound that was cut inside a character is no value, whatever the writer says.
        boolean values = exact
                && field.trust().exact()
                && (type.kind() != DataType.Kind.STRING || Utf8Check.isValid((Bytes) ends));
        ChunkStatistics known = ChunkStatistics.between(ends, rows, certain, values);
        return ends instanceof Doubles ? known.orNan() : known;
    }

    /** Whether some value lies outside the bounds of its row group or of its page. Narrow integers have been measured. */
    static boolean exclude(ChunkStatistics ofGroup, @Nullable ChunkStatistics ofPage, Values values) {
        long min = ofPage == null ? ofGroup.min() : Math.max(ofGroup.min(), ofPage.min());
        long max = ofPage == null ? ofGroup.max() : Math.min(ofGroup.max(), ofPage.max());
        if (values instanceof Ints ints) {
            return ints.wide
                    ? ofGroup.bounded() || excludeWide(ofGroup.ends(), ints)
                    : ints.min < min || ints.max > max;
        }
        if (min == Long.MIN_VALUE && max == Long.MAX_VALUE) {
            return false;
        }
        return values instanceof Bytes text
                ? exclude(min, max, text)
                : exclude(Doubles.fromSortable(min), Doubles.fromSortable(max), (Doubles) values);
    }

    private static boolean excludeWide(@Nullable Values ends, Ints ints) {
        for (int row = 0; ends != null && row < ints.size; row++) {
            if (!ints.isNull(row) && (ends.compare(0, ints, row) > 0 || ends.compare(1, ints, row) < 0)) {
                return true;
            }
        }
        return false;
    }

    private static boolean exclude(long min, long max, Bytes text) {
        for (int row = 0; row < text.size; row++) {
            if (!text.isNull(row) && (text.prefix(row) < min || text.prefix(row) > max)) {
                return true;
            }
        }
        return false;
    }

    // NaN fails both comparisons, and bounds say nothing of it.
    private static boolean exclude(double min, double max, Doubles doubles) {
        double[] values = doubles.values;
        for (int row = 0; row < doubles.size; row++) {
            if ((values[row] < min || values[row] > max) && !doubles.isNull(row)) {
                return true;
            }
        }
        return false;
    }

    /** Null unless both are values of the column, and in order. */
    static @Nullable Values decode(ParquetField field, byte[] min, byte[] max) {
        Values ends = Values.of(field.column().type());
        if (!PlainDecoder.appendStored(field, min, ends) || !PlainDecoder.appendStored(field, max, ends)) {
            return null;
        }
        if (ends instanceof Ints ints) {
            ints.narrow();
        }
        boolean nan = ends instanceof Doubles doubles && Double.isNaN(doubles.values[1]);
        // The Julian calendar has days that the Gregorian lacks, so converted values do not keep their order exactly.
        boolean shifted = field.calendar() != null && field.calendar().shifts(((Ints) ends).values[0]);
        return nan || shifted || ends.compare(0, ends, 1) > 0 ? null : ends;
    }
}
