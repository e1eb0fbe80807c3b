package dev.bitloom.internal.driver.type;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Struct;
import java.sql.Time;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Converts between the Java classes of JDBC and those of tables. */
public final class JdbcValues {
    private JdbcValues() {}

    /** A value from any driver or caller, as the class that a table takes. */
    public static @Nullable Object natural(@Nullable Object value) throws SQLException {
        return switch (value) {
            case null -> null;
            case Date date -> JdbcTimes.reading(date, null).toLocalDate();
            case Time time -> JdbcTimes.reading(time, null).toLocalTime();
            case java.util.Date moment -> JdbcTimes.reading(moment, null);
            case Character letter -> letter.toString();
            case byte[] bytes -> bytes.clone();
            case Blob blob -> blob.length() == 0 ? new byte[0] : blob.getBytes(1, Math.toIntExact(blob.length()));
            case Clob clob -> clob.length() == 0 ? "" : clob.getSubString(1, Math.toIntExact(clob.length()));

            case Struct struct -> naturals(struct.getAttributes());

            case Array array -> naturals(array.getArray());
            case Collection<?> elements -> naturals(elements.toArray());
            case Map<?, ?> map -> {
                Map<@Nullable Object, @Nullable Object> converted = new LinkedHashMap<>();
                for (Map.Entry<?, ?> entry : map.entrySet()) {
                    converted.put(natural(entry.getKey()), natural(entry.getValue()));
                }
                yield converted;
            }
            default -> value;
        };
    }

    private static List<@Nullable Object> naturals(Object array) throws SQLException {
        List<@Nullable Object> values = new ArrayList<>();
        for (int i = 0; i < java.lang.reflect.Array.getLength(array); i++) {
            values.add(natural(java.lang.reflect.Array.get(array, i)));
        }
        return values;
    }

    /** A number, boolean or numeric text as a decimal. */
    public static BigDecimal decimal(Object value) {
        return switch (value) {
            case BigDecimal exact -> exact;
            case Boolean flag -> flag ? BigDecimal.ONE : BigDecimal.ZERO;
            case Number _, String _ -> new BigDecimal(value.toString().strip());
            default -> throw new IllegalArgumentException();
        };
    }

    /** Drops the fraction, as JDBC's integer getters do. */
    public static BigInteger whole(Object value) {
        BigDecimal number = decimal(value);
        // Text such as 1e999999999 would take for ever to expand.
        long digits = (long) number.precision() - number.scale();
        if (digits > 400) {
            throw new ArithmeticException();
        }
        return digits <= 0 ? BigInteger.ZERO : number.toBigInteger();
    }
}
