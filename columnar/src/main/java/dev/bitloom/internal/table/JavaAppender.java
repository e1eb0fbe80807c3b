package dev.bitloom.internal.table;

import dev.bitloom.bits.BitBuffer;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.IntBounds;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.table.DataType;
import dev.bitloom.table.PackedValues;
import dev.bitloom.table.Schema;
import dev.bitloom.table.TableAppender;
import dev.bitloom.vec.LongVec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Converts Java values to batches, so that a bad value is found before any row of its call is added. */
final class JavaAppender implements TableAppender {
    private final StoredTable table;
    private final Schema schema;
    private final Values[] converted;
    private @Nullable PendingAppend pending;
    private boolean closed;

    JavaAppender(StoredTable table) {
        this.table = table;
        schema = table.schema();
        converted = Batch.columnsOf(schema);
    }

    @Override
    public TableAppender addRow(@Nullable Object... values) {
        requireOnePerColumn(values.length, "values");
        for (int i = 0; i < values.length; i++) {
            converted[i].clear();
            convert(i, converted[i], values[i], -1);
        }
        pending().rows.push(new Batch(1, converted));
        return this;
    }

    @Override
    public TableAppender addColumns(Object... columns) {
        requireOnePerColumn(columns.length, "arrays");
        Object[] arrays = new Object[columns.length];
        long rows = 0;
        for (int i = 0; i < arrays.length; i++) {
            arrays[i] = columns[i] instanceof List<?> list ? list.toArray() : columns[i];
            long length = length(i, arrays[i]);
            if (i > 0 && length != rows) {
                throw new IllegalArgumentException(name(i) + " has " + length + " values; the first has " + rows);
            }
            rows = length;
        }
        // Converting twice checks every value first without holding a second copy of them all.
        int step = Math.clamp((1 << 18) / Math.max(1, arrays.length), 64, 4096);
        for (int pass = rows > step ? 0 : 1; pass < 2; pass++) {
            for (long from = 0; from < rows; from += step) {
                int count = (int) Math.min(step, rows - from);
                for (int i = 0; i < arrays.length; i++) {
                    switch (arrays[i]) {
                        case PackedValues<?> packed ->
                            unpack(
                                    i,
                                    packed.vec(),
                                    packed.base(),
                                    packed.validity().slice(from, from + count),
                                    from,
                                    count);
                        case LongVec vec -> unpack(i, vec, 0, null, from, count);
                        default -> convertRange(i, arrays[i], (int) from, (int) from + count);
                    }
                }
                if (pass == 1) {
                    pending().rows.push(new Batch(count, converted));
                }
            }
        }
        return this;
    }

    private long length(int column, Object values) {
        if (values.getClass().isArray()) {
            return java.lang.reflect.Array.getLength(values);
        }
        if (!((values instanceof PackedValues<?> packed ? packed.vec() : values) instanceof LongVec vec)) {
            throw new IllegalArgumentException(name(column) + " needs an array, a List or a packed vector");
        }
        // Whether a number in a decimal column is scaled would be a guess.
        if (!schema.column(column).type().isInteger()) {
            throw new BitloomException(
                    BitloomException.Kind.CONVERSION,
                    name(column) + ": A packed vector holds integers, and cannot be stored as "
                            + schema.column(column).type() + ".");
        }
        return vec.size();
    }

    private void unpack(int column, LongVec vec, long base, @Nullable BitBuffer validity, long from, int count) {
        Ints out = (Ints) converted[column];
        out.reset(count);
        vec.decode(from, out.values, 0, count);
        if (validity != null) {
            validity.copyWords(0, count, out.validity, 0);
            out.hasNulls = !validity.all();
        }
        for (int i = 0; i < count; i++) {
            out.values[i] = base + out.values[i] & out.validMask(i);
        }
        // The rules for single values decide on a null and on the extremes, and so on all.
        IntBounds bounds = IntBounds.of(out.values, count);
        Ints checked = new Ints();
        if (validity != null && out.hasNulls) {
            convert(column, checked, null, from + validity.nextClearBit(0));
        }
        for (long extreme : new long[] {bounds.min(), bounds.max()}) {
            int at = 0;
            while (out.values[at] != extreme) {
                at++;
            }
            convert(column, checked, extreme, from + at);
        }
    }

    private void convertRange(int column, Object array, int from, int to) {
        Values out = converted[column];
        DataType.Kind kind = schema.column(column).type().kind();
        out.reset(to - from);
        if (array instanceof long[] longs && kind == DataType.Kind.INT64) {
            System.arraycopy(longs, from, ((Ints) out).values, 0, to - from);
        } else if (array instanceof double[] doubles && kind == DataType.Kind.DOUBLE) {
            System.arraycopy(doubles, from, ((Doubles) out).values, 0, to - from);
        } else if (array instanceof int[] ints && (kind == DataType.Kind.INT32 || kind == DataType.Kind.INT64)) {
            long[] values = ((Ints) out).values;
            for (int i = from; i < to; i++) {
                values[i - from] = ints[i];
            }
        } else {
            out.clear();
            for (int i = from; i < to; i++) {
                convert(
                        column,
                        out,
                        array instanceof Object[] boxed ? boxed[i] : java.lang.reflect.Array.get(array, i),
                        i);
            }
        }
    }

    private void convert(int column, Values out, @Nullable Object value, long index) {
        try {
            if (value == null && !schema.column(column).nullable()) {
                throw new BitloomException(BitloomException.Kind.CONVERSION, "The column does not allow null.");
            }
            JavaValues.append(schema.column(column).type(), out, value);
        } catch (BitloomException e) {
            String place = name(column) + (index < 0 ? "" : ", index " + index);
            throw new BitloomException(e.kind(), place + ": " + e.getMessage(), e);
        }
    }

    private String name(int column) {
        return "Column \"" + schema.column(column).name() + "\"";
    }

    private void requireOnePerColumn(int count, String things) {
        if (count != schema.size()) {
            throw new IllegalArgumentException(
                    "The table has " + schema.size() + " columns, but " + count + " " + things + " were given");
        }
    }

    private PendingAppend pending() {
        if (closed) {
            throw new IllegalStateException("The appender or builder is closed");
        }
        if (pending == null) {
            pending = new PendingAppend(table, Runtime.getRuntime().availableProcessors());
        }
        return pending;
    }

    @Override
    public void commit() {
        try (PendingAppend append = pending()) {
            pending = null;
            append.commit(() -> {});
        }
    }

    @Override
    public void close() {
        closed = true;
        if (pending != null) {
            pending.close();
            pending = null;
        }
    }
}
