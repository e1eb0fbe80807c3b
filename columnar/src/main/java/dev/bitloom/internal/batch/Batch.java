package dev.bitloom.internal.batch;

import dev.bitloom.table.Schema;
import org.jspecify.annotations.Nullable;

/** Some rows, column by column. A batch that a producer hands out is valid until the producer is next called. */
@SuppressWarnings("ArrayRecordComponent")
public record Batch(int rows, Values[] columns) {
    /** Empty columns for a schema. */
    public static Values[] columnsOf(Schema schema) {
        Values[] columns = new Values[schema.size()];
        for (int i = 0; i < columns.length; i++) {
            columns[i] = Values.of(schema.column(i).type());
        }
        return columns;
    }

    public Values column(int index) {
        return columns[index];
    }

    /** A batch with its own memory. */
    public Batch copy() {
        return copy(0, rows);
    }

    /** The same of some rows. */
    public Batch copy(int from, int count) {
        Values[] copies = new Values[columns.length];
        for (int i = 0; i < copies.length; i++) {
            copies[i] = columns[i].emptyLike();
            copies[i].append(columns[i], from, count);
        }
        return new Batch(count, copies);
    }

    /**
     * How many of some rows can be copied without their strings and lists taking much more than the given bytes, and at least one.
     * The rows are {@code positions[from]} and on or, without positions, those from {@code from} on.
     */
    public static int rowsWithin(long bytes, Values[] columns, int @Nullable [] positions, int from, int count) {
        int rows = count;
        for (long content; rows > 1 && (content = contentBytes(columns, positions, from, rows)) > 2 * bytes; ) {
            rows = (int) Math.max(1, rows * bytes / content);
        }
        return rows;
    }

    private static long contentBytes(Values[] columns, int @Nullable [] positions, int from, int count) {
        long bytes = 0;
        for (Values column : columns) {
            if (positions == null) {
                bytes += Lists.contentBytes(column, from, count);
            } else if (column instanceof Bytes text) {
                for (int i = from; i < from + count; i++) {
                    bytes += text.length(positions[i]);
                }
            } else if (column instanceof Lists) {
                for (int i = from; i < from + count; i++) {
                    bytes += Lists.contentBytes(column, positions[i], 1);
                }
            }
        }
        return bytes;
    }

    public long sizeInBytes() {
        long bytes = 0;
        for (Values column : columns) {
            bytes += column.sizeInBytes();
        }
        return bytes;
    }
}
