package dev.bitloom.internal.batch;

import dev.bitloom.table.Schema;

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

    public long sizeInBytes() {
        long bytes = 0;
        for (Values column : columns) {
            bytes += column.sizeInBytes();
        }
        return bytes;
    }
}
