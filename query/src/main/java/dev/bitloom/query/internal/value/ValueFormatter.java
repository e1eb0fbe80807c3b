package dev.bitloom.query.internal.value;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Interval;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.HexFormat;
import java.util.StringJoiner;
import java.util.UUID;

/** Writes values as {@code CAST(value AS VARCHAR)} does. */
public final class ValueFormatter {
    private ValueFormatter() {}

    public static String of(DataType type, Values values, int row) {
        if (values.isNull(row)) {
            return "NULL";
        }
        return switch (values) {
            case Ints ints -> of(type, ints, row);
            case Doubles doubles -> floating(doubles.values[row], type.kind() != DataType.Kind.DOUBLE);
            case Bytes bytes -> type.kind() == DataType.Kind.STRING ? bytes.string(row) : blob(bytes, row);
            case Lists lists -> NestedText.format(type, lists, row);
        };
    }

    private static String of(DataType type, Ints ints, int row) {
        long value = ints.values[row];
        return switch (type.kind()) {
            case BOOLEAN -> value != 0 ? "true" : "false";
            case DECIMAL -> {
                String text = new BigDecimal(ints.bigInteger(row), type.scale()).toPlainString();
                yield type.precision() == type.scale() ? text.replace("0.", ".") : text;
            }
            case DATE -> date(value);
            case TIME -> clock(value, type.resolution().perSecond());
            case TIMESTAMP -> {
                long perSecond = type.resolution().perSecond();
                yield date(Math.floorDiv(value, perSecond * 86_400)) + " "
                        + clock(Math.floorMod(value, perSecond * 86_400), perSecond)
                        + (type.zone().isPresent() ? "+00" : "");
            }
            case DURATION -> clock(value, type.resolution().perSecond());
            case INTERVAL -> interval(Intervals.get(ints, row));
            case UUID -> new UUID(ints.high(row) ^ Long.MIN_VALUE, value).toString();
            default -> ints.wide ? ints.bigInteger(row).toString() : Long.toString(value);
        };
    }

    private static String floating(double value, boolean single) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
        }
        boolean asFloat = single && !isUndecided((float) value);
        String shortest = asFloat ? Float.toString((float) value) : Double.toString(value);
        if (shortest.indexOf('E') < 0) {
            return shortest;
        }
        BigDecimal digits = new BigDecimal(shortest).stripTrailingZeros();
        // Java never gives fewer than two digits, even where one identifies the number.
        BigDecimal oneDigit = digits.round(new MathContext(1));
        if ((asFloat ? oneDigit.floatValue() : oneDigit.doubleValue()) == value) {
            digits = oneDigit;
        }
        int exponent = digits.precision() - digits.scale() - 1;
        if (exponent >= -4 && exponent < 16) {
            return digits.setScale(Math.max(1, digits.scale())).toPlainString();
        }
        return digits.movePointLeft(exponent).toPlainString()
                + (exponent < 0 ? "e-" : "e+")
                + padded(Math.abs(exponent), 2);
    }

    private static String date(long epochDay) {
        // The calendar repeats every 400 years, which brings any day within LocalDate's range.
        LocalDate date = LocalDate.ofEpochDay(epochDay % 146_097);
        long year = date.getYear() + epochDay / 146_097 * 400;
        return padded(year > 0 ? year : 1 - year, 4) + "-" + padded(date.getMonthValue(), 2) + "-"
                + padded(date.getDayOfMonth(), 2) + (year > 0 ? "" : " (BC)");
    }

    private static String clock(long ticks, long perSecond) {
        long seconds = Math.abs(ticks / perSecond);
        String text = (ticks < 0 ? "-" : "") + padded(Long.divideUnsigned(seconds, 3600), 2) + ":"
                + padded(Long.remainderUnsigned(seconds, 3600) / 60, 2) + ":"
                + padded(Long.remainderUnsigned(seconds, 60), 2);
        long fraction = Math.abs(ticks % perSecond);
        if (fraction == 0) {
            return text;
        }
        long marked = fraction + perSecond;
        while (marked % 10 == 0) {
            marked /= 10;
        }
        return text + "." + Long.toString(marked).substring(1);
    }

    private static String interval(Interval value) {
        StringJoiner text = new StringJoiner(" ");
        int[] counts = {value.months() / 12, value.months() % 12, value.days()};
        String[] units = {" year", " month", " day"};
        for (int i = 0; i < counts.length; i++) {
            if (counts[i] != 0) {
                text.add(counts[i] + units[i] + (Math.abs(counts[i]) == 1 ? "" : "s"));
            }
        }
        if (value.micros() != 0 || text.length() == 0) {
            text.add(clock(value.micros(), 1_000_000));
        }
        return text.toString();
    }

    private static String blob(Bytes bytes, int row) {
        StringBuilder text = new StringBuilder();
        for (int i = bytes.starts[row]; i < bytes.ends[row]; i++) {
            byte b = bytes.data[i];
            if (b >= 32 && b < 127 && b != '\\' && b != '\'' && b != '"') {
                text.append((char) b);
            } else {
                HexFormat.of().withUpperCase().toHexDigits(text.append("\\x"), b);
            }
        }
        return text.toString();
    }

    /** A number that is not negative, with zeros in front up to a width. */
    public static String padded(long number, int width) {
        String digits = Long.toString(number);
        return "0".repeat(Math.max(0, width - digits.length())) + digits;
    }

    /** Whether the shortest digits are a tie, or lie halfway to the next float. DuckDB then gives those of the double. */
    private static boolean isUndecided(float value) {
        // Either takes an exact decimal of ten digits at most.
        double scaled = value * 0x1p14;
        if (scaled != Math.rint(scaled) || value == 0 || Math.abs(value) > 1e20) {
            return false;
        }
        BigDecimal shortest = new BigDecimal(Float.toString(value)).stripTrailingZeros();
        for (float neighbour : new float[] {Math.nextDown(value), Math.nextUp(value)}) {
            BigDecimal halfway = new BigDecimal(((double) value + neighbour) / 2).stripTrailingZeros();
            if (halfway.precision() < shortest.precision() || halfway.compareTo(shortest) == 0) {
                return true;
            }
        }
        return new BigDecimal(value).subtract(shortest).abs().compareTo(BigDecimal.valueOf(5, shortest.scale() + 1))
                == 0;
    }
}
