package dev.bitloom.internal.driver.type;

import dev.bitloom.table.DataType;
import dev.bitloom.table.Resolution;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Struct;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.UUID;

/** How a type appears through JDBC. The codes and classes are those of DuckDB's driver. */
public record JdbcType(int code, Class<?> javaClass, int precision, int scale) {
    public static final List<DataType> LISTED = List.of(
            DataType.BOOLEAN,
            DataType.INT8,
            DataType.INT16,
            DataType.INT32,
            DataType.INT64,
            DataType.INT128,
            DataType.UINT8,
            DataType.UINT16,
            DataType.UINT32,
            DataType.UINT64,
            DataType.FLOAT,
            DataType.DOUBLE,
            DataType.decimal(DataType.MAX_PRECISION, 0),
            DataType.DATE,
            DataType.TIME,
            DataType.TIMESTAMP,
            DataType.timestamp(Resolution.MICROS, "UTC"),
            DataType.INTERVAL,
            DataType.STRING,
            DataType.BINARY,
            DataType.UUID);

    private JdbcType(int code, Class<?> javaClass, int precision) {
        this(code, javaClass, precision, 0);
    }

    public static JdbcType of(DataType type) {
        return switch (type.kind()) {
            case BOOLEAN -> new JdbcType(Types.BOOLEAN, Boolean.class, 5);
            case INT8 -> new JdbcType(Types.TINYINT, Byte.class, 3);
            case INT16 -> new JdbcType(Types.SMALLINT, Short.class, 5);
            case INT32 -> new JdbcType(Types.INTEGER, Integer.class, 10);
            case INT64 -> new JdbcType(Types.BIGINT, Long.class, 19);
            case INT128 -> new JdbcType(Types.OTHER, BigInteger.class, 39);
            case UINT8 -> new JdbcType(Types.SMALLINT, Short.class, 3);
            case UINT16 -> new JdbcType(Types.INTEGER, Integer.class, 5);
            case UINT32 -> new JdbcType(Types.BIGINT, Long.class, 10);
            case UINT64 -> new JdbcType(Types.OTHER, BigInteger.class, 20);
            case FLOAT16, FLOAT -> new JdbcType(Types.FLOAT, Float.class, 8);
            case DOUBLE -> new JdbcType(Types.DOUBLE, Double.class, 17);
            case DECIMAL -> new JdbcType(Types.DECIMAL, BigDecimal.class, type.precision(), type.scale());
            case DATE -> new JdbcType(Types.DATE, LocalDate.class, 13);
            case TIME -> new JdbcType(Types.TIME, LocalTime.class, 18, fraction(type));
            case TIMESTAMP ->
                type.zone().isPresent()
                        ? new JdbcType(Types.TIMESTAMP_WITH_TIMEZONE, OffsetDateTime.class, 35, fraction(type))
                        : new JdbcType(Types.TIMESTAMP, Timestamp.class, 29, fraction(type));
            case STRING -> new JdbcType(Types.VARCHAR, String.class, Integer.MAX_VALUE);
            case BINARY -> new JdbcType(Types.BLOB, Blob.class, Integer.MAX_VALUE);
            case UUID -> new JdbcType(Types.OTHER, UUID.class, 36);
            case LIST -> new JdbcType(Types.ARRAY, Array.class, 0);
            case STRUCT -> new JdbcType(Types.STRUCT, Struct.class, 0);
            case MAP -> new JdbcType(Types.OTHER, LinkedHashMap.class, 0);
            case NULL, DURATION, INTERVAL, UNSUPPORTED -> new JdbcType(Types.OTHER, String.class, 0);
        };
    }

    public static boolean isSigned(DataType type) {
        return type.isNumeric() && !type.kind().name().startsWith("UINT");
    }

    private static int fraction(DataType type) {
        return (int) Math.log10((double) type.resolution().perSecond());
    }
}
