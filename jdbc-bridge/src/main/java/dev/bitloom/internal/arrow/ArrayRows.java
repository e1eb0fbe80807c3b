package dev.bitloom.internal.arrow;

import dev.bitloom.internal.arrow.array.ArrayDecoder;
import dev.bitloom.internal.arrow.array.ArrowArray;
import dev.bitloom.internal.arrow.array.DroppedTimes;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.files.input.ForeignValues;
import dev.bitloom.internal.files.input.Utf8Check;
import dev.bitloom.internal.table.TableEncoder;
import dev.bitloom.table.Column;
import dev.bitloom.table.Schema;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows that come as Arrow arrays, a record batch at a time, cut to a size that stays in cache. */
abstract class ArrayRows implements BatchSource {
    /** One array for each column. */
    record RecordArrays(int rows, List<ArrowArray> columns) {}

    private static final int MAX_ROWS = 8192;
    private static final long BATCH_BYTES = 8 << 20;

    private final Object name;
    private final Schema schema;
    private final Values[] values;
    private final DroppedTimes droppedTimes;
    private @Nullable RecordArrays current;
    private int step;
    private int from;

    ArrayRows(Object name, Schema schema) {
        TableEncoder.requireStorable(schema);
        this.name = name;
        this.schema = schema;
        values = Batch.columnsOf(schema);
        droppedTimes = new DroppedTimes(
                name, notice -> System.getLogger("dev.bitloom").log(System.Logger.Level.WARNING, notice));
    }

    final Runnable timeDropped(int column) {
        return droppedTimes.of(schema.column(column).name());
    }

    /** The next record batch, valid until the next call, or null at the end. */
    abstract @Nullable RecordArrays nextArrays();

    @Override
    public final Schema schema() {
        return schema;
    }

    @Override
    public final @Nullable Batch next() {
        while (current == null || from == current.rows) {
            current = nextArrays();
            from = 0;
            if (current == null) {
                return null;
            }
            long rowBytes = 1 + 8L * values.length + bytes(current.columns) / Math.max(1, current.rows);
            step = Math.clamp(BATCH_BYTES / rowBytes, 1, MAX_ROWS);
        }
        int count = Math.min(step, current.rows - from);
        for (int i = 0; i < values.length; i++) {
            Column column = schema.column(i);
            try {
                values[i].clear();
                ArrayDecoder.append(current.columns.get(i), from, count, values[i], timeDropped(i));
                Utf8Check.require(column.type(), values[i]);
            } catch (RuntimeException | OutOfMemoryError e) {
                throw ForeignValues.failure(name, column.name(), e);
            }
        }
        from += count;
        return new Batch(count, values);
    }

    private static long bytes(List<ArrowArray> arrays) {
        long bytes = 0;
        for (ArrowArray array : arrays) {
            bytes += bytes(array.children())
                    + array.buffers().stream()
                            .mapToLong(MemorySegment::byteSize)
                            .sum();
        }
        return bytes;
    }

    @Override
    public void close() {
        // The arrays belong to whoever gave them.
    }
}
