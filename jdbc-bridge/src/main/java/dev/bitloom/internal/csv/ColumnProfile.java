package dev.bitloom.internal.csv;

import dev.bitloom.csv.CsvOptions.DateOrder;
import dev.bitloom.query.internal.value.Errors;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Resolution;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What every field of a column could be. Numbers are tried with both separators, and dates in both orders. */
final class ColumnProfile {
    private static final Set<String> MISSING = Set.of("NA", "N/A", "n/a", "#N/A", "NULL", "null", "\\N");
    // After this many fields of plain text, a column is not worth a notice that it was nearly numbers.
    static final int PLAINLY_TEXT = 50;

    private static final Pattern ADDRESS = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}");
    private static final Pattern SPACED_DIGITS = Pattern.compile("\\d{1,3}( \\d{3}){2,}");

    final String name;
    final Numbers point = new Numbers('.');
    final Numbers comma = new Numbers(',');
    final Dates dayFirst = new Dates(DateOrder.DMY);
    final Dates monthFirst = new Dates(DateOrder.MDY);
    boolean booleans = true;
    /** Whether all fields could be IP addresses, or phone numbers of one length, although they pass for thousands. */
    boolean codes = true;

    long values;
    long misfits;
    /** The first field that is plain text, that stands for null, or that the two readings disagree on. */
    @Nullable
    Example misfit;

    @Nullable
    Example missing;

    @Nullable
    Example twoNumbers;

    @Nullable
    Example twoDates;

    @Nullable
    Example first;

    /** A field, and where it was. */
    record Example(String field, Path file, long line) {
        @Override
        public String toString() {
            return "\"" + Errors.excerpt(field) + "\" on line " + line + " of " + file;
        }
    }

    ColumnProfile(String name) {
        this.name = name;
    }

    static boolean isMissing(String field) {
        return MISSING.contains(field);
    }

    static boolean isTyped(String field) {
        return isBoolean(field)
                || isDigits(field, '.')
                || isDigits(field, ',')
                || Moments.parse(field, DateOrder.DMY) != null
                || Moments.parse(field, DateOrder.MDY) != null;
    }

    private static boolean isDigits(String field, char separator) {
        Numeral number = Numeral.parse(field, separator);
        return number != null && number.wholeDigits() + number.scale() >= 0;
    }

    private static boolean isBoolean(String field) {
        return field.equalsIgnoreCase("true") || field.equalsIgnoreCase("false");
    }

    private static boolean isCode(String field, String first) {
        return ADDRESS.matcher(field).matches()
                || (field.length() == first.length()
                        && SPACED_DIGITS.matcher(field).matches());
    }

    /** Takes a field that is neither empty nor the given text for null. */
    void add(String field, Path file, long line) {
        if (misfits > PLAINLY_TEXT) {
            return;
        }
        if (isMissing(field)) {
            missing = missing == null ? new Example(field, file, line) : missing;
            return;
        }
        first = values++ == 0 ? new Example(field, file, line) : first;
        booleans = booleans && isBoolean(field);
        codes = codes && isCode(field, Objects.requireNonNull(first).field);
        Numeral withPoint = point.add(field);
        Numeral withComma = comma.add(field);
        if (twoNumbers == null
                && withPoint != null
                && withComma != null
                && !withPoint.text().equals(withComma.text())) {
            twoNumbers = new Example(field, file, line);
        }
        Temporal one = dayFirst.add(field);
        Temporal other = monthFirst.add(field);
        if (twoDates == null && one != null && other != null && !one.equals(other)) {
            twoDates = new Example(field, file, line);
        }
        if (!booleans && withPoint == null && withComma == null && one == null && other == null && !isTyped(field)) {
            misfit = misfits++ == 0 ? new Example(field, file, line) : misfit;
        }
    }

    /** The column as numbers with one decimal separator. */
    static final class Numbers {
        final char separator;
        boolean possible = true;
        private boolean whole = true;
        private boolean longs = true;
        private boolean doubles = true;
        private boolean scientific;
        private int wholeDigits;
        private int scale;

        Numbers(char separator) {
            this.separator = separator;
        }

        private @Nullable Numeral add(String field) {
            Numeral number = possible ? Numeral.parse(field, separator) : null;
            possible = number != null;
            if (number != null) {
                whole &= number.isWhole();
                longs = longs && whole && number.fitsLong();
                doubles = doubles && number.fitsDouble();
                scientific |= number.scientific();
                wholeDigits = Math.max(wholeDigits, number.wholeDigits());
                scale = Math.max(scale, number.scale());
            }
            return number;
        }

        /** The first type that loses no digit. */
        DataType type() {
            boolean exact = !scientific && wholeDigits + scale <= DataType.MAX_PRECISION;
            if (whole) {
                return longs ? DataType.INT64 : exact ? DataType.INT128 : DataType.STRING;
            }
            return doubles ? DataType.DOUBLE : exact ? DataType.decimal(wholeDigits + scale, scale) : DataType.STRING;
        }
    }

    /** The column as dates or times in one order of day and month. */
    static final class Dates {
        final DateOrder order;
        boolean possible = true;
        private final Set<Class<?>> kinds = new HashSet<>();
        private boolean nanos;

        Dates(DateOrder order) {
            this.order = order;
        }

        private @Nullable Temporal add(String field) {
            Temporal moment = possible ? Moments.parse(field, order) : null;
            possible = moment != null;
            if (moment != null) {
                kinds.add(moment.getClass());
                nanos |= !(moment instanceof LocalDate) && moment.get(ChronoField.NANO_OF_SECOND) % 1000 != 0;
            }
            return moment;
        }

        DataType type() {
            Resolution unit = nanos ? Resolution.NANOS : Resolution.MICROS;
            if (kinds.equals(Set.of(LocalDate.class))) {
                return DataType.DATE;
            }
            if (kinds.equals(Set.of(LocalTime.class))) {
                return DataType.time(unit);
            }
            if (kinds.equals(Set.of(OffsetDateTime.class))) {
                return DataType.timestamp(unit, "UTC");
            }
            return Set.of(LocalDate.class, LocalDateTime.class).containsAll(kinds)
                    ? DataType.timestamp(unit)
                    : DataType.STRING;
        }
    }
}
