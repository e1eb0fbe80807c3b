package dev.bitloom.query.internal.sql;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.table.TypedParameter;
import dev.bitloom.internal.table.ZonedParameter;
import dev.bitloom.query.internal.value.CommonType;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Interval;
import dev.bitloom.table.Resolution;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Gives SQL's number literals and Java's values their types. */
public final class Literals {
    public static final SyntaxNode.Literal NULL = new SyntaxNode.Literal(DataType.NULL, null, false);

    private Literals() {}

    static SyntaxNode.Literal number(String text) {
        int point = text.indexOf('.');
        int digits = text.length() - (point < 0 ? 0 : 1) - (text.startsWith("-") ? 1 : 0);
        boolean tooLong = point < 0
                ? digits > DataType.MAX_PRECISION + 1
                        && text.replaceFirst("^0+", "").length() > DataType.MAX_PRECISION + 1
                : digits > DataType.MAX_PRECISION;
        if (text.contains("e") || text.contains("E") || tooLong) {
            return of(Double.parseDouble(text));
        }
        if (point < 0) {
            return of(new BigInteger(text));
        }
        return new SyntaxNode.Literal(DataType.decimal(digits, text.length() - point - 1), new BigDecimal(text), false);
    }

    public static SyntaxNode.Literal of(@Nullable Object value) {
        return switch (value) {
            case null -> NULL;
            case Boolean _ -> exact(DataType.BOOLEAN, value);
            case Byte _ -> new SyntaxNode.Literal(DataType.INT8, value, true);
            case Short _ -> new SyntaxNode.Literal(DataType.INT16, value, true);
            case Integer _ -> new SyntaxNode.Literal(DataType.INT32, value, true);
            case Long _ -> new SyntaxNode.Literal(DataType.INT64, value, true);
            case BigInteger number -> integer(number);
            case BigDecimal number -> decimal(number);
            case Float _ -> exact(DataType.FLOAT, value);
            case Double _ -> exact(DataType.DOUBLE, value);
            case CharSequence _, Character _ -> new SyntaxNode.Literal(DataType.STRING, value.toString(), true);
            case byte[] bytes -> exact(DataType.BINARY, bytes.clone());
            case UUID _ -> exact(DataType.UUID, value);
            case LocalDate _ -> exact(DataType.DATE, value);
            case LocalTime time -> exact(DataType.time(resolution(time.getNano())), time);
            case LocalDateTime time -> exact(DataType.timestamp(resolution(time.getNano())), time);
            case ZonedParameter time -> exact(of(time.local()).type(), time);
            case TypedParameter(DataType type, Object typed) -> exact(type, typed);
            case OffsetDateTime time -> of(time.toInstant());
            case ZonedDateTime time -> of(time.toInstant());
            case Instant time ->
                exact(DataType.timestamp(resolution(time.getNano()), "UTC"), time.atOffset(ZoneOffset.UTC));
            case Duration length -> exact(DataType.duration(resolution(length.getNano())), length);
            case Period period -> of(new Interval(Math.toIntExact(period.toTotalMonths()), period.getDays(), 0));
            case Interval _ -> exact(DataType.INTERVAL, value);
            case List<?> list -> exact(DataType.list(typeOf(list)), plain(list));
            case Map<?, ?> map -> exact(DataType.map(typeOf(map.keySet()), typeOf(map.values())), plain(map));
            default ->
                throw new BitloomException(
                        BitloomException.Kind.UNSUPPORTED,
                        "A " + value.getClass().getName() + " cannot be used as a value in a query.");
        };
    }

    /** A copy of a nested parameter, without the types that its parts were given. */
    private static Object plain(Object value) {
        UnaryOperator<@Nullable Object> part = inner -> inner == null ? null : plain(inner);
        return switch (value) {
            case TypedParameter typed -> typed.value();
            case List<?> list -> list.stream().map(part).toList();
            case Map<?, ?> map -> {
                Map<@Nullable Object, @Nullable Object> copy = new LinkedHashMap<>();
                map.forEach((key, entry) -> copy.put(part.apply(key), part.apply(entry)));
                yield copy;
            }
            default -> value;
        };
    }

    /** A type for the elements of a parameter. One that does not fit it exactly is refused when it is converted. */
    private static DataType typeOf(Collection<?> values) {
        DataType type = DataType.NULL;
        for (Object value : values) {
            type = Objects.requireNonNull(
                    CommonType.PARAMETER.of(type, of(value).type()));
        }
        return type;
    }

    private static SyntaxNode.Literal exact(DataType type, Object value) {
        return new SyntaxNode.Literal(type, value, false);
    }

    private static Resolution resolution(int nanos) {
        return nanos % 1000 == 0 ? Resolution.MICROS : Resolution.NANOS;
    }

    private static SyntaxNode.Literal integer(BigInteger number) {
        if (number.bitLength() < 32) {
            return of(number.intValue());
        }
        if (number.bitLength() < 64) {
            return of(number.longValue());
        }
        return number.bitLength() < 128
                ? new SyntaxNode.Literal(DataType.INT128, number, true)
                : of(number.doubleValue());
    }

    private static SyntaxNode.Literal decimal(BigDecimal number) {
        int scale = Math.max(0, number.scale());
        long digits = Math.max(0L, (long) number.precision() - number.scale()) + scale;
        if (digits > DataType.MAX_PRECISION) {
            throw new BitloomException(
                    BitloomException.Kind.OVERFLOW, "A DECIMAL has at most 38 digits; " + number + " has more.");
        }
        return exact(DataType.decimal((int) digits, scale), number.setScale(scale));
    }
}
