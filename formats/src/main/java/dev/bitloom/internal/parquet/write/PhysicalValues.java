package dev.bitloom.internal.parquet.write;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Floats;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.files.input.ForeignValues;
import dev.bitloom.internal.hardwood.metadata.LogicalType;
import dev.bitloom.internal.hardwood.metadata.PhysicalType;
import dev.bitloom.internal.hardwood.metadata.RepetitionType;
import dev.bitloom.internal.hardwood.metadata.SchemaElement;
import dev.bitloom.io.BinaryWriter;
import dev.bitloom.query.internal.seam.SqlValues;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Resolution;
import dev.bitloom.vec.FixedVec;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** How the values of each flat type are stored in a file that Bitloom writes. */
final class PhysicalValues {
    private static final BigInteger DECIMAL_LIMIT = BigInteger.TEN.pow(DataType.MAX_PRECISION);

    private PhysicalValues() {}

    static SchemaElement element(String name, DataType type, RepetitionType repetition) {
        LogicalType logical = switch (type.kind()) {
            case NULL -> LogicalType.nullType();
            case INT8, UINT8 -> LogicalType.intType(8, type.kind() == DataType.Kind.INT8);
            case INT16, UINT16 -> LogicalType.intType(16, type.kind() == DataType.Kind.INT16);
            case UINT32 -> LogicalType.intType(32, false);
            case UINT64 -> LogicalType.intType(64, false);
            case INT128 -> LogicalType.decimal(DataType.MAX_PRECISION, 0);
            case DECIMAL -> LogicalType.decimal(type.precision(), type.scale());
            case FLOAT16 -> LogicalType.float16();
            case DATE -> LogicalType.date();
            case TIME -> LogicalType.time(false, unit(type));
            case TIMESTAMP -> LogicalType.timestamp(type.zone().isPresent(), unit(type));
            case INTERVAL -> LogicalType.interval();
            case STRING -> LogicalType.string();
            case UUID -> LogicalType.uuid();
            default -> null;
        };
        PhysicalType physical = physical(type);
        int length = type.kind() == DataType.Kind.FLOAT16 ? 2 : type.kind() == DataType.Kind.INTERVAL ? 12 : 16;
        return physical == PhysicalType.FIXED_LEN_BYTE_ARRAY
                ? SchemaElement.fixedLengthPrimitive(name, length, repetition, logical)
                : SchemaElement.primitive(name, physical, repetition, logical);
    }

    static PhysicalType physical(DataType type) {
        return switch (type.kind()) {
            case BOOLEAN -> PhysicalType.BOOLEAN;
            case NULL, INT8, INT16, INT32, UINT8, UINT16, UINT32, DATE -> PhysicalType.INT32;
            case INT64, UINT64, TIMESTAMP, DURATION -> PhysicalType.INT64;
            case TIME -> unit(type) == LogicalType.TimeUnit.MILLIS ? PhysicalType.INT32 : PhysicalType.INT64;
            case DECIMAL ->
                type.precision() <= 9
                        ? PhysicalType.INT32
                        : type.precision() <= 18 ? PhysicalType.INT64 : PhysicalType.FIXED_LEN_BYTE_ARRAY;
            case FLOAT -> PhysicalType.FLOAT;
            case DOUBLE -> PhysicalType.DOUBLE;
            case STRING, BINARY -> PhysicalType.BYTE_ARRAY;
            default -> PhysicalType.FIXED_LEN_BYTE_ARRAY;
        };
    }

    // Parquet has no unit of seconds.
    private static LogicalType.TimeUnit unit(DataType type) {
        return switch (type.resolution()) {
            case SECONDS, MILLIS -> LogicalType.TimeUnit.MILLIS;
            case MICROS -> LogicalType.TimeUnit.MICROS;
            case NANOS -> LogicalType.TimeUnit.NANOS;
        };
    }

    /** Values without nulls as their physical type holds them: words, or else bytes. One that it cannot hold throws. */
    static Values stored(DataType type, Values values) {
        return switch (physical(type)) {
            case BOOLEAN, INT64 -> integers(type, (Ints) values, Long.MAX_VALUE);
            case INT32 -> integers(type, (Ints) values, Integer.MAX_VALUE);
            case FLOAT, DOUBLE -> bits((Doubles) values, type.kind() == DataType.Kind.FLOAT);
            case BYTE_ARRAY -> values;
            default -> {
                Bytes arrays = new Bytes();
                for (int row = 0; row < values.size; row++) {
                    byte[] bytes = bytes(type, values, row);
                    arrays.append(bytes, 0, bytes.length);
                }
                yield arrays;
            }
        };
    }

    private static Ints bits(Doubles values, boolean single) {
        Ints bits = new Ints();
        bits.reset(values.size);
        for (int row = 0; row < values.size; row++) {
            double value = values.values[row];
            bits.values[row] = single ? Floats.toSingle(value) : Double.doubleToRawLongBits(value);
        }
        return bits;
    }

    /** The bytes that a word takes by itself. */
    static int wordBytes(PhysicalType type) {
        return type == PhysicalType.BOOLEAN ? 1 : type == PhysicalType.INT32 || type == PhysicalType.FLOAT ? 4 : 8;
    }

    /** Writes stored values in the PLAIN encoding. */
    static void writePlain(PhysicalType type, Values stored, BinaryWriter out) {
        if (stored instanceof Bytes arrays) {
            writeArrays(arrays, type == PhysicalType.BYTE_ARRAY, out);
        } else if (type == PhysicalType.BOOLEAN) {
            out.writeBytes(
                    FixedVec.pack(((Ints) stored).values, 0, stored.size, 0, 1).toBytes(ByteOrder.LITTLE_ENDIAN));
        } else if (wordBytes(type) == Integer.BYTES) {
            out.writeInts(narrow((Ints) stored), 0, stored.size);
        } else {
            out.writeLongs(((Ints) stored).values, 0, stored.size);
        }
    }

    private static void writeArrays(Bytes arrays, boolean withLengths, BinaryWriter out) {
        for (int row = 0; row < arrays.size; row++) {
            if (withLengths) {
                out.writeInt(arrays.length(row));
            }
            out.writeBytes(arrays.data, arrays.starts[row], arrays.length(row));
        }
    }

    private static int[] narrow(Ints words) {
        int[] ints = new int[words.size];
        for (int row = 0; row < ints.length; row++) {
            ints[row] = (int) words.values[row];
        }
        return ints;
    }

    private static Ints integers(DataType type, Ints ints, long most) {
        if ((type.kind() != DataType.Kind.TIME && type.kind() != DataType.Kind.TIMESTAMP)
                || type.resolution() != Resolution.SECONDS) {
            return ints;
        }
        Ints millis = new Ints();
        for (int row = 0; row < ints.size; row++) {
            long seconds = ints.values[row];
            if (seconds > most / 1000 || seconds < -most / 1000) {
                throw refusal(type, ints, row, "is beyond the range of milliseconds");
            }
            millis.append(1000 * seconds);
        }
        return millis;
    }

    private static byte[] bytes(DataType type, Values values, int row) {

        if (values instanceof Doubles doubles) {
            return ByteBuffer.allocate(2)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putShort(Floats.toHalf(doubles.values[row]))
                    .array();
        }
        Ints ints = (Ints) values;
        long upper = ints.high(row);
        long lower = ints.values[row];
        if (type.kind() == DataType.Kind.INTERVAL) {
            if ((upper >> 32 | (int) upper | lower) < 0 || lower % 1000 != 0 || lower / 1000 >> 32 != 0) {
                throw refusal(
                        type,
                        values,
                        row,
                        "has a negative part, digits below a millisecond, or over 2^32 milliseconds");
            }
            return ByteBuffer.allocate(12)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putInt((int) (upper >> 32))
                    .putInt((int) upper)
                    .putInt((int) (lower / 1000))
                    .array();
        }
        if (type.kind() == DataType.Kind.INT128
                && upper != lower >> 63
                && ints.bigInteger(row).abs().compareTo(DECIMAL_LIMIT) >= 0) {
            throw refusal(type, values, row, "has more than 38 digits");
        }
        return ByteBuffer.allocate(16)
                .putLong(type.kind() == DataType.Kind.UUID ? upper ^ Long.MIN_VALUE : upper)
                .putLong(lower)
                .array();
    }

    private static BitloomException refusal(DataType type, Values values, int row, String cause) {
        return ForeignValues.refusal("the " + type + " value " + SqlValues.format(type, values, row) + " " + cause
                + ". Cast the column to VARCHAR");
    }
}
