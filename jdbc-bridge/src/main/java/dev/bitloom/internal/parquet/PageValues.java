package dev.bitloom.internal.parquet;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Floats;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.foreign.ForeignValues;
import dev.bitloom.table.DataType;
import dev.hardwood.internal.reader.Page;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Turns the physical values of a page into those of a logical type. */
final class PageValues {
    private static final long JULIAN_EPOCH = 2_440_588;
    private static final long MICROS_PER_DAY = 86_400_000_000L;

    private PageValues() {}

    /** Appends a range of a page's slots, with their nulls. */
    static void append(Page page, int from, int count, DataType type, Values out) {
        int at = extend(page, from, count, out);
        if (type.kind() != DataType.Kind.NULL) {
            convert(page, from, count, type, out, at);
        }
    }

    /** Adds rows for a range of a page's slots, marks their nulls, and returns the position of the first. */
    static int extend(Page page, int from, int count, Values out) {
        int at = out.size;
        out.reserve(at + count);
        out.size = at + count;
        int[] levels = page.definitionLevels();
        int present = page.maxDefinitionLevel();
        if (out.hasNulls || (levels != null && anyAbsent(levels, from, from + count, present))) {
            out.trackNulls();
            for (int i = 0; i < count; i++) {
                Bitmaps.set(out.validity, at + i, levels == null || levels[from + i] == present);
            }
        }
        return at;
    }

    // Levels that all equal their neighbours all equal the first, and that comparison runs as vector code.
    private static boolean anyAbsent(int[] levels, int from, int to, int present) {
        return levels[from] != present || !Arrays.equals(levels, from, to - 1, levels, from + 1, to);
    }

    private static void convert(Page page, int from, int count, DataType type, Values out, int at) {
        switch (page) {
            case Page.IntPage ints -> widen(ints.values(), from, count, type, ((Ints) out).values, at);
            case Page.LongPage longs
            when type.kind() == DataType.Kind.UINT64 -> {
                for (int i = 0; i < count; i++) {
                    ((Ints) out).set(at + i, 0, longs.values()[from + i]);
                }
            }
            case Page.LongPage longs -> System.arraycopy(longs.values(), from, ((Ints) out).values, at, count);
            case Page.DoublePage doubles -> System.arraycopy(doubles.values(), from, ((Doubles) out).values, at, count);
            case Page.FloatPage floats -> {
                for (int i = 0; i < count; i++) {
                    ((Doubles) out).values[at + i] =
                            Floats.fromSingle(Float.floatToRawIntBits(floats.values()[from + i]));
                }
            }
            case Page.BooleanPage booleans -> {
                for (int i = 0; i < count; i++) {
                    ((Ints) out).values[at + i] = booleans.values()[from + i] ? 1 : 0;
                }
            }
            case Page.ByteArrayPage arrays
            when out instanceof Bytes bytes -> copy(arrays.values(), from, count, bytes, at);
            case Page.ByteArrayPage arrays -> {
                for (int i = 0; i < count; i++) {
                    if (!page.isNull(from + i)) {
                        parse(arrays.values()[from + i], type, out, at + i);
                    }
                }
            }
        }
    }

    private static void widen(int[] values, int from, int count, DataType type, long[] out, int at) {
        long mask = type.kind() == DataType.Kind.UINT32 || type.kind() == DataType.Kind.UINT64 ? 0xFFFF_FFFFL : -1;
        for (int i = 0; i < count; i++) {
            out[at + i] = values[from + i] & mask;
        }
    }

    private static void copy(byte[][] values, int from, int count, Bytes out, int at) {
        long total = 0;
        for (int i = from; i < from + count; i++) {
            total += values[i] == null ? 0 : values[i].length;
        }
        out.reserveBytes(total);
        int used = out.used;
        for (int i = 0; i < count; i++) {
            byte[] value = values[from + i];
            out.starts[at + i] = used;
            if (value != null) {
                System.arraycopy(value, 0, out.data, used, value.length);
                used += value.length;
            }
            out.ends[at + i] = used;
        }
        out.used = used;
    }

    private static void parse(byte[] bytes, DataType type, Values out, int row) {
        if (out instanceof Doubles doubles) {
            doubles.values[row] = Floats.fromHalf((short) (bytes[0] & 0xFF | bytes[1] << 8));
            return;
        }
        Ints ints = (Ints) out;
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        switch (type.kind()) {
            case UUID -> ints.set(row, buffer.getLong(0) ^ Long.MIN_VALUE, buffer.getLong(8));
            case INTERVAL -> {
                buffer.order(ByteOrder.LITTLE_ENDIAN);
                long millis = Integer.toUnsignedLong(buffer.getInt(8));
                ints.set(row, ForeignValues.monthsAndDays(buffer.getInt(0), buffer.getInt(4)), millis * 1000);
            }
            case TIMESTAMP -> {
                // INT96: nanoseconds of the day, then an unsigned Julian day. In microseconds, as DuckDB reads it.
                buffer.order(ByteOrder.LITTLE_ENDIAN);
                ints.values[row] = (Integer.toUnsignedLong(buffer.getInt(8)) - JULIAN_EPOCH) * MICROS_PER_DAY
                        + buffer.getLong(0) / 1000;
            }
            default -> parseDecimal(bytes, ints, row);
        }
    }

    private static void parseDecimal(byte[] bigEndian, Ints out, int row) {
        long sign = bigEndian.length == 0 ? 0 : bigEndian[0] >> 7;
        long upper = sign;
        long lower = sign;
        for (byte next : bigEndian) {
            if (upper >> 55 != sign) {
                throw ForeignValues.refusal("a decimal has more than 38 digits");
            }
            upper = upper << 8 | lower >>> 56;
            lower = lower << 8 | next & 0xFF;
        }
        out.set(row, upper, lower);
    }
}
