package dev.bitloom.internal.parquet.page;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Floats;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.files.input.ForeignValues;
import dev.bitloom.internal.hardwood.metadata.LogicalType;
import dev.bitloom.internal.hardwood.metadata.PhysicalType;
import dev.bitloom.internal.parquet.meta.ParquetField;
import dev.bitloom.table.DataType;
import java.io.EOFException;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.UUID;

/** Decodes the PLAIN encoding. It also converts physical values to their logical types, for every encoding. */
public final class PlainDecoder implements ValueDecoder {
    private static final long JULIAN_EPOCH = 2_440_588;
    private static final long MICROS_PER_DAY = 86_400_000_000L;

    private final ParquetField field;
    private final PageBytes bytes;
    // The bytes of one value, or 0 if each value states its own length.
    private final int width;

    public PlainDecoder(ParquetField field, PageBytes bytes) {
        this.field = field;
        this.bytes = bytes;
        width = field.width();
    }

    @Override
    public void read(int count, Values out) throws IOException {
        // The count is checked against the page's size first, so that a damaged one cannot cause a huge allocation.
        if ((long) count * (width == 0 ? Integer.BYTES : width) > bytes.remaining()) {
            throw new EOFException("A page ends before its values do");
        }
        int first = extend(out, count);
        if (width == 0 && out instanceof Bytes text) {
            readText(first, text);
        }
        for (int at = first; width == 0 && !(out instanceof Bytes) && at < out.size; at++) {
            int length = bytes.readInt();
            bytes.require(length);
            set(field, bytes.data, bytes.position, length, out, at);
            bytes.position += length;
        }
        for (int at = first, some; width > 0 && at < out.size; at += some) {
            some = Math.clamp(PageBytes.STRIDE / width, 1, out.size - at);
            bytes.require(some * width);
            readFixed(field, bytes.data, bytes.position, some, out, at);
            bytes.position += some * width;
        }
        finish(field, out, first);
    }

    /** Adds rows for the caller to fill, and returns the first. The column has no nulls. */
    static int extend(Values out, int count) {
        out.reserve(Math.addExact(out.size, count));
        out.size += count;
        return out.size - count;
    }

    private void readText(int first, Bytes out) throws IOException {
        for (int row = readShort(first, out); row < out.size; row = readShort(row + 1, out)) {
            int length = bytes.readInt();
            bytes.require(length);
            // Room for what is likely to follow, so that the quick loop can go on.
            out.reserveBytes(
                    Math.max(length, Math.min(bytes.limit - bytes.position, (length + 16L) * (out.size - row))));
            out.set(row, bytes.data, bytes.position, length);
            bytes.position += length;
        }
    }

    /**
     * Copies values for as long as they are already decompressed and the output has room. Returns the first row that is
     * not filled.
     */
    private int readShort(int first, Bytes out) {
        byte[] in = bytes.data;
        byte[] text = out.data;
        int at = bytes.position;
        int limit = bytes.limit - Integer.BYTES;
        int used = out.used;
        int room = text.length - Values.SLACK;
        int row = first;
        for (; row < out.size; row++) {
            int length = (int) PageBytes.INTS.get(in, at);
            if (length < 0 || length > limit - at || length > room - used) {
                break;
            }
            // A copy of a fixed length needs no branch. The extra bytes fall in the spare room at the end of the array.
            System.arraycopy(in, at + Integer.BYTES, text, used, Math.max(length, Values.SLACK));
            at += Integer.BYTES + length;
            out.starts[row] = used;
            used += length;
            out.ends[row] = used;
        }
        bytes.position = at;
        out.used = used;
        return row;
    }

    @Override
    public void skip(int count) throws IOException {
        bytes.skip((long) count * width);
        for (int i = 0; width == 0 && i < count; i++) {
            long length = Integer.toUnsignedLong(bytes.readInt());
            if (length <= bytes.limit - bytes.position) {
                bytes.position += (int) length;
            } else {
                bytes.skip(length);
            }
        }
    }

    /** Appends a value as statistics hold it, or returns false if it is no value of the column. */
    public static boolean appendStored(ParquetField field, byte[] value, Values out) {
        int width = field.width();
        if (width > 0 && value.length != width && !(out instanceof Bytes)) {
            return false;
        }
        try {
            int row = extend(out, 1);
            if (width == 0 || out instanceof Bytes) {
                set(field, value, 0, value.length, out, row);
            } else {
                readFixed(field, value, 0, 1, out, row);
            }
            finish(field, out, row);
            return value.length > 0 || out instanceof Bytes;
        } catch (BitloomException tooLarge) {
            return false;
        }
    }

    private static void readFixed(ParquetField field, byte[] in, int from, int count, Values out, int at) {
        ByteBuffer buffer = ByteBuffer.wrap(in, from, in.length - from).order(ByteOrder.LITTLE_ENDIAN);
        switch (field.leaf().type()) {
            case INT64 -> buffer.asLongBuffer().get(((Ints) out).values, at, count);
            case DOUBLE -> buffer.asDoubleBuffer().get(((Doubles) out).values, at, count);
            case INT32 -> widen(in, from, count, ((Ints) out).values, at);
            case BOOLEAN -> ((Ints) out).values[at] = in[from] & 1;
            case FLOAT -> {
                double[] values = ((Doubles) out).values;
                for (int i = 0; i < count; i++) {
                    values[at + i] = Floats.fromSingle((int) PageBytes.INTS.get(in, from + Integer.BYTES * i));
                }
            }
            default -> {
                int width = field.width();
                for (int i = 0; i < count; i++) {
                    set(field, in, from + width * i, width, out, at + i);
                }
            }
        }
    }

    private static void widen(byte[] in, int from, int count, long[] out, int at) {
        for (int i = 0; i < count; i++) {
            out[at + i] = (int) PageBytes.INTS.get(in, from + Integer.BYTES * i);
        }
    }

    /** Turns the integers from a row on, which hold the signed numbers of the page, into their logical values. */
    static void finish(ParquetField field, Values out, int from) {
        DataType.Kind kind = field.valueType().kind();
        boolean unsigned = kind == DataType.Kind.UINT32 || kind == DataType.Kind.UINT64;
        long mask = field.leaf().type() == PhysicalType.INT32 ? 0xFFFF_FFFFL : -1;
        for (int row = from; unsigned && row < out.size; row++) {
            ((Ints) out).set(row, 0, ((Ints) out).values[row] & mask);
        }
        if (field.calendar() != null) {
            field.calendar().convert((Ints) out, from);
        }
    }

    /** Sets a row from a value that is an array of bytes. */
    static void set(ParquetField field, byte[] in, int from, int length, Values out, int row) {
        if (out instanceof Bytes text) {
            text.set(row, in, from, length);
        } else if (out instanceof Doubles doubles
                && field.leaf().logicalType() instanceof LogicalType.DecimalType type) {
            doubles.values[row] =
                    length == 0 ? 0 : new BigDecimal(new BigInteger(in, from, length), type.scale()).doubleValue();
        } else if (out instanceof Doubles doubles) {
            doubles.values[row] = Floats.fromHalf((short) (in[from] & 0xFF | in[from + 1] << 8));
        } else {
            setInteger(field.valueType().kind(), in, from, length, (Ints) out, row);
        }
    }

    private static void setInteger(DataType.Kind kind, byte[] in, int from, int length, Ints out, int row) {
        switch (kind) {
            case UUID -> out.set(row, bigEndian(in, from) ^ Long.MIN_VALUE, bigEndian(in, from + Long.BYTES));
            case INTERVAL ->
                out.set(
                        row,
                        ForeignValues.monthsAndDays((int) unsigned(in, from), (int) unsigned(in, from + 4)),
                        unsigned(in, from + 8) * 1000);
            // INT96: nanoseconds of the day, then an unsigned Julian day. In microseconds, as DuckDB reads it.
            case TIMESTAMP ->
                out.values[row] = (unsigned(in, from + 8) - JULIAN_EPOCH) * MICROS_PER_DAY
                        + (long) PageBytes.LONGS.get(in, from) / 1000;
            default -> setDecimal(in, from, length, out, row);
        }
    }

    private static long bigEndian(byte[] in, int from) {
        return Long.reverseBytes((long) PageBytes.LONGS.get(in, from));
    }

    private static long unsigned(byte[] in, int from) {
        return Integer.toUnsignedLong((int) PageBytes.INTS.get(in, from));
    }

    private static void setDecimal(byte[] in, int from, int length, Ints out, int row) {
        if (length == 2 * Long.BYTES) {
            out.set(row, bigEndian(in, from), bigEndian(in, from + Long.BYTES));
            return;
        }
        if (length > 0 && length <= Long.BYTES && from <= in.length - Long.BYTES) {
            long value = bigEndian(in, from) >> -Byte.SIZE * length;
            out.set(row, value >> 63, value);
            return;
        }
        long sign = length == 0 ? 0 : in[from] >> 7;
        long upper = sign;
        long lower = sign;
        for (int at = from; at < from + length; at++) {
            if (upper >> 55 != sign) {
                throw ForeignValues.refusal("a decimal has more than 38 digits");
            }
            upper = upper << 8 | lower >>> 56;
            lower = lower << 8 | in[at] & 0xFF;
        }
        out.set(row, upper, lower);
    }
}
