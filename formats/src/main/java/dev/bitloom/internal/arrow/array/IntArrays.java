package dev.bitloom.internal.arrow.array;

import dev.bitloom.internal.arrow.type.ArrowLayouts;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.files.input.ForeignValues;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import org.apache.arrow.vector.types.IntervalUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;

/** Arrow's buffers of every type that is an integer here, in both directions. */
public final class IntArrays {
    private IntArrays() {}

    /** Fills rows that the column already has, and whose nulls are marked. */
    static void read(ArrowArray array, int from, int count, Ints out, int at, Runnable timeDropped) {
        ArrowType type = array.type();
        MemorySegment data = array.buffers().get(1);
        int bytes = ArrowLayouts.integerBytes(type);
        long[] values = out.values;
        if (bytes == 8) {
            MemorySegment.copy(data, ArrowLayouts.LONG, 8L * from, values, at, count);
        } else if (bytes > 0) {
            long mask = isUnsigned(type) ? -1L >>> -8 * bytes : -1;
            widen(data.asSlice((long) bytes * from, (long) bytes * count), bytes, mask, values, at);
        } else if (type instanceof ArrowType.Bool) {
            for (int i = 0; i < count; i++) {
                values[at + i] = data.get(ValueLayout.JAVA_BYTE, from + i >>> 3) >> (from + i & 7) & 1;
            }
        }
        boolean unsignedLong = bytes == 8 && isUnsigned(type);
        boolean millis = bytes == 8 && type instanceof ArrowType.Date;
        boolean composite = bytes == 0 && !(type instanceof ArrowType.Bool);
        boolean hadTime = false;
        for (int i = 0; (unsignedLong || millis || composite) && i < count; i++) {
            if (out.isNull(at + i)) {
                out.set(at + i, 0, 0);
            } else if (composite) {
                readComposite(type, data, from + i, out, at + i);
            } else if (millis) {
                hadTime |= values[at + i] % ArrowLayouts.MILLIS_PER_DAY != 0;
                values[at + i] = Math.floorDiv(values[at + i], ArrowLayouts.MILLIS_PER_DAY);
            } else {
                out.set(at + i, 0, values[at + i]);
            }
        }
        if (hadTime) {
            timeDropped.run();
        }
    }

    // The values go through an array, because a bulk copy is fast for every kind of memory segment and a loop over a
    // segment is not.
    private static void widen(MemorySegment data, int bytes, long mask, long[] out, int at) {
        if (bytes == 4) {
            int[] narrow = data.toArray(ArrowLayouts.INT);
            for (int i = 0; i < narrow.length; i++) {
                out[at + i] = narrow[i] & mask;
            }
        } else if (bytes == 2) {
            short[] narrow = data.toArray(ArrowLayouts.SHORT);
            for (int i = 0; i < narrow.length; i++) {
                out[at + i] = narrow[i] & mask;
            }
        } else {
            byte[] narrow = data.toArray(ValueLayout.JAVA_BYTE);
            for (int i = 0; i < narrow.length; i++) {
                out[at + i] = narrow[i] & mask;
            }
        }
    }

    private static boolean isUnsigned(ArrowType type) {
        return type instanceof ArrowType.Int integer && !integer.getIsSigned();
    }

    private static long exactly(long value, long divisor, String otherwise) {
        if (value % divisor != 0) {
            throw ForeignValues.refusal(otherwise + ", and Bitloom does not round");
        }
        return value / divisor;
    }

    private static void readComposite(ArrowType type, MemorySegment data, long row, Ints out, int at) {
        switch (type) {
            case ArrowType.Decimal decimal -> {
                long start = row * decimal.getBitWidth() / 8;
                long upper = data.get(ArrowLayouts.LONG, start + 8);
                for (int word = 2; word < decimal.getBitWidth() / 64; word++) {
                    if (data.get(ArrowLayouts.LONG, start + 8L * word) != upper >> 63) {
                        throw ForeignValues.refusal("a decimal has more than 38 digits");
                    }
                }
                out.set(at, upper, data.get(ArrowLayouts.LONG, start));
            }
            case ArrowType.Interval interval
            when interval.getUnit() == IntervalUnit.YEAR_MONTH ->
                out.set(at, ForeignValues.monthsAndDays(data.get(ArrowLayouts.INT, 4 * row), 0), 0);
            case ArrowType.Interval interval
            when interval.getUnit() == IntervalUnit.DAY_TIME ->
                out.set(
                        at,
                        ForeignValues.monthsAndDays(0, data.get(ArrowLayouts.INT, 8 * row)),
                        1000L * data.get(ArrowLayouts.INT, 8 * row + 4));
            case ArrowType.Interval _ ->
                out.set(
                        at,
                        ForeignValues.monthsAndDays(
                                data.get(ArrowLayouts.INT, 16 * row), data.get(ArrowLayouts.INT, 16 * row + 4)),
                        exactly(
                                data.get(ArrowLayouts.LONG, 16 * row + 8),
                                1000,
                                "an interval is finer than a microsecond"));
            default ->
                out.set(
                        at,
                        data.get(ArrowLayouts.BIG_LONG, 16 * row) ^ Long.MIN_VALUE,
                        data.get(ArrowLayouts.BIG_LONG, 16 * row + 8));
        }
    }

    /** The bits that one value takes in its buffer. */
    public static int bits(ArrowType type) {
        return switch (type) {
            case ArrowType.Bool _ -> 1;
            case ArrowType.Decimal decimal -> decimal.getBitWidth();
            case ArrowType.Interval interval -> 32 << interval.getUnit().ordinal();
            case ArrowType.FixedSizeBinary _ -> 128;
            default -> 8 * ArrowLayouts.integerBytes(type);
        };
    }

    /** Writes all rows to a buffer of zeros. */
    static void write(Ints ints, ArrowType type, MemorySegment data) {
        int bytes = ArrowLayouts.integerBytes(type);
        long factor = bytes == 8 && type instanceof ArrowType.Date ? ArrowLayouts.MILLIS_PER_DAY : 1;
        if (bytes == 8 && factor == 1) {
            MemorySegment.copy(ints.values, 0, data, ArrowLayouts.LONG, 0, ints.size);
            return;
        }
        for (int row = 0; row < ints.size; row++) {
            long value = ints.values[row];
            switch (bytes) {
                case 1 -> data.set(ValueLayout.JAVA_BYTE, row, (byte) value);
                case 2 -> data.set(ArrowLayouts.SHORT, 2L * row, (short) value);
                case 4 -> data.set(ArrowLayouts.INT, 4L * row, (int) value);
                case 8 -> data.set(ArrowLayouts.LONG, 8L * row, value * factor);
                default -> {
                    if (!ints.isNull(row)) {
                        writeComposite(type, ints.high(row), value, data, row);
                    }
                }
            }
        }
    }

    private static void writeComposite(ArrowType type, long upper, long lower, MemorySegment data, long row) {
        switch (type) {
            case ArrowType.Bool _ ->
                data.set(ValueLayout.JAVA_BYTE, row >>> 3, (byte)
                        (data.get(ValueLayout.JAVA_BYTE, row >>> 3) | lower << (row & 7)));
            case ArrowType.Decimal decimal -> {
                int words = decimal.getBitWidth() / 64;
                for (int word = 0; word < words; word++) {
                    data.set(
                            ArrowLayouts.LONG,
                            8 * (row * words + word),
                            word == 0 ? lower : word == 1 ? upper : upper >> 63);
                }
            }
            case ArrowType.Interval interval ->
                writeInterval(interval.getUnit(), (int) (upper >> 32), (int) upper, lower, data, row);
            default -> {
                data.set(ArrowLayouts.BIG_LONG, 16 * row, upper ^ Long.MIN_VALUE);
                data.set(ArrowLayouts.BIG_LONG, 16 * row + 8, lower);
            }
        }
    }

    private static void writeInterval(
            IntervalUnit unit, int months, int days, long micros, MemorySegment data, long row) {
        if (unit == IntervalUnit.YEAR_MONTH && days == 0 && micros == 0) {
            data.set(ArrowLayouts.INT, 4 * row, months);
        } else if (unit == IntervalUnit.DAY_TIME && months == 0 && micros == 1000L * (int) (micros / 1000)) {
            data.set(ArrowLayouts.INT, 8 * row, days);
            data.set(ArrowLayouts.INT, 8 * row + 4, (int) (micros / 1000));
        } else if (unit == IntervalUnit.MONTH_DAY_NANO && micros * 1000 / 1000 == micros) {
            data.set(ArrowLayouts.INT, 16 * row, months);
            data.set(ArrowLayouts.INT, 16 * row + 4, days);
            data.set(ArrowLayouts.LONG, 16 * row + 8, micros * 1000);
        } else {
            throw ForeignValues.refusal("an interval does not fit Arrow's unit " + unit);
        }
    }
}
