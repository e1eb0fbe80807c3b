package dev.bitloom.internal.files.input;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.disk.FileErrors;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;

/** Checks and conversions of values that another program wrote. */
public final class ForeignValues {

    private static final String NESTED = " nested ";
    private static final String TOO_DEEP = "more than " + DataType.MAX_DEPTH + " levels deep";

    private ForeignValues() {}

    /** The upper half of a stored interval. */
    public static long monthsAndDays(int months, int days) {
        return (long) months << 32 | days & 0xFFFF_FFFFL;
    }

    /** The integer type of this many bits. */
    public static DataType integer(int bits, boolean signed) {
        return switch (bits) {
            case 8 -> signed ? DataType.INT8 : DataType.UINT8;
            case 16 -> signed ? DataType.INT16 : DataType.UINT16;
            case 32 -> signed ? DataType.INT32 : DataType.UINT32;
            case 64 -> signed ? DataType.INT64 : DataType.UINT64;
            default -> DataType.unsupported("INT" + bits);
        };
    }

    /** The decimal type, or an unsupported one if it is out of range. */
    public static DataType decimal(int precision, int scale) {
        return precision >= 1 && precision <= DataType.MAX_PRECISION && scale >= 0 && scale <= precision
                ? DataType.decimal(precision, scale)
                : DataType.unsupported("DECIMAL(" + precision + "," + scale + ")");
    }

    /** The list type, or an unsupported one if that of the elements is, or if it is nested too deeply. */
    public static DataType list(DataType element) {
        return nested(List.of(element), () -> DataType.list(element));
    }

    /** As {@link #list}. */
    public static DataType map(DataType key, DataType value) {
        return nested(List.of(key, value), () -> DataType.map(key, value));
    }

    /** As {@link #list}. A name that repeats is numbered, as that of a column is in SQL. */
    public static DataType struct(List<Column> fields) {
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        List<Column> named = new ArrayList<>();
        for (Column field : fields) {
            String name = field.name();
            for (int repeat = 1; !names.add(name); repeat++) {
                name = field.name() + "_" + repeat;
            }
            named.add(new Column(name, field.type()));
        }
        return fields.isEmpty()
                ? DataType.unsupported("STRUCT without fields")
                : nested(fields.stream().map(Column::type).toList(), () -> DataType.struct(named));
    }

    private static DataType nested(List<DataType> children, Supplier<DataType> type) {
        for (DataType child : children) {
            if (child.kind() == DataType.Kind.UNSUPPORTED) {
                return child.toString().contains(NESTED) ? child : DataType.unsupported(child + NESTED + "in another");
            }
        }
        try {
            return type.get();
        } catch (IllegalArgumentException tooDeep) {
            return DataType.unsupported("STRUCT, LIST or MAP" + NESTED + TOO_DEEP);
        }
    }

    /** For a file whose schema is too deep even to be listed. */
    public static BitloomException tooDeep(Object file) {
        return new BitloomException(BitloomException.Kind.LIMIT, file + " has a column" + NESTED + TOO_DEEP + ".");
    }

    /** A value that cannot be kept as it is. {@link #failure} adds its place. */
    public static BitloomException refusal(String cause) {
        return new BitloomException(BitloomException.Kind.CONVERSION, cause);
    }

    /**
     * Turns any failure in reading one column of a file or vector into an error that names the place and the column.
     */
    public static BitloomException failure(Object source, String column, Throwable thrown) {
        String place = "column \"" + column + "\"";
        if (thrown instanceof BitloomException known) {
            return new BitloomException(
                    known.kind(),
                    "Cannot read " + place + " of " + source + ": "
                            + known.getMessage().replaceAll("\\.$", "") + ".",
                    known);
        }
        if (thrown instanceof OutOfMemoryError) {
            return new BitloomException(
                    BitloomException.Kind.MEMORY,
                    "Reading " + place + " of " + source
                            + " needs more heap than there is. Raise -Xmx, or check that the file is not damaged.",
                    thrown);
        }
        return unreadable(source, place, thrown);
    }

    /**
     * The error for a file that could not be decoded. It blames the file, unless the cause is a codec that failed to
     * load.
     */
    public static BitloomException unreadable(Object source, String place, Throwable thrown) {
        for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
            String message = String.valueOf(cause.getMessage());
            // Hardwood has no exception class for a missing codec, so its message is checked.
            if (cause instanceof LinkageError || message.contains("required library not found")) {

                return new BitloomException(
                        BitloomException.Kind.IO,
                        "Cannot read " + place + " of " + source + ": its codec did not load ("
                                + message.lines().findFirst().orElse("")
                                + "). The codec must be on the class path, and able to write and run files in java.io.tmpdir.",
                        thrown);
            }
        }
        boolean checksum = String.valueOf(thrown.getMessage()).contains("CRC mismatch");
        return FileErrors.damaged(source, (checksum ? "checksum mismatch in " : "unreadable data in ") + place, thrown);
    }
}
