package dev.bitloom.internal.csv;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.csv.CsvOptions.DateOrder;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.table.JavaValues;
import dev.bitloom.table.DataType;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.temporal.Temporal;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How the fields of a column become values.
 *
 * @param refusal why the column cannot be read without an option, which blocks no other column
 * @param notice what a user of the column should know
 */
record Reading(
        DataType type,
        char separator,
        DateOrder order,
        @Nullable String refusal,
        @Nullable String notice) {
    private static final Reading TEXT = new Reading(DataType.STRING, '.', DateOrder.DMY, null, null);

    /** Which spellings some column of the table uses beyond doubt. */
    record Habits(boolean points, boolean commas, boolean days, boolean months) {
        static Habits of(Collection<ColumnProfile> all) {
            List<ColumnProfile> columns =
                    all.stream().filter(each -> !each.codes).toList();
            return new Habits(
                    columns.stream().anyMatch(each -> each.point.possible && !each.comma.possible),
                    columns.stream().anyMatch(each -> each.comma.possible && !each.point.possible),
                    columns.stream().anyMatch(each -> each.dayFirst.possible && !each.monthFirst.possible),
                    columns.stream().anyMatch(each -> each.monthFirst.possible && !each.dayFirst.possible));
        }
    }

    /** Decides from the column itself, then from the options, then from the habits of the other columns. */
    static Reading of(ColumnProfile column, Habits all, char delimiter, CsvOptions options) {
        if (column.values == 0
                || options.textColumns().stream()
                        .anyMatch(name -> name.equals("*") || name.equalsIgnoreCase(column.name))) {
            return TEXT;
        }
        String subject = "Column \"" + column.name + "\" ";
        if (column.codes && options.decimalSeparator().isEmpty()) {
            return column.comma.possible
                    ? TEXT.noting(subject + "is read as text, since its values, such as " + column.first
                            + ", look like codes. If they are numbers, set --decimal.")
                    : TEXT;
        }
        Reading reading = column.booleans
                ? TEXT.as(DataType.BOOLEAN)
                : column.point.possible || column.comma.possible
                        ? numbers(column, all, delimiter, options)
                        : column.dayFirst.possible || column.monthFirst.possible ? dates(column, all, options) : TEXT;
        if (reading.type.equals(DataType.STRING)) {
            if (column.misfits == 0) {
                return TEXT.noting(subject + "is read as text, since no one type holds all its values, such as "
                        + column.first + ", as they are written.");
            }
            // A code with a leading zero is text on purpose.
            boolean nearly = column.misfits * 2 < column.values
                    && column.misfits <= ColumnProfile.PLAINLY_TEXT
                    && !Objects.requireNonNull(column.misfit).field().matches("[0+]\\d+");
            return nearly
                    ? TEXT.noting(subject + "is read as text because of " + column.misfit
                            + ". If that means no value, name it with --null."
                            + (Objects.equals(column.misfit, column.first)
                                    ? " If that line is the header, set --skip."
                                    : ""))
                    : TEXT;
        }
        return column.missing == null
                ? reading
                : reading.noting(
                        subject + "has " + column.missing + ", which is read as null. To keep it, set --text.");
    }

    private static Reading numbers(ColumnProfile column, Habits all, char delimiter, CsvOptions options) {
        ColumnProfile.Example doubt = column.twoNumbers;
        boolean comma = !column.point.possible;
        String refusal = null;
        if (options.decimalSeparator().isPresent()) {
            comma = options.decimalSeparator().get() == ',';
        } else if (comma && all.points && delimiter != ';') {
            // Among numbers with points, 1,2 is more likely a list.
            return TEXT;
        } else if (doubt != null && column.point.possible && column.comma.possible) {
            comma = all.commas && !all.points;
            if (all.commas == all.points
                    && (delimiter == ';' || (delimiter != ',' && doubt.field().contains(",")))) {
                refusal = "Column \"" + column.name + "\" has " + doubt
                        + ", where the separator could mark decimals or thousands. Set --decimal to a point or a comma.";
            }
        }
        ColumnProfile.Numbers chosen = comma ? column.comma : column.point;
        Reading reading = new Reading(
                chosen.possible ? chosen.type() : DataType.STRING, chosen.separator, TEXT.order, refusal, null);
        return comma && delimiter == ',' && options.decimalSeparator().isEmpty()
                ? reading.noting("Column \"" + column.name
                        + "\" is read as numbers with a decimal comma. If that is wrong, set --decimal or --text.")
                : reading;
    }

    private static Reading dates(ColumnProfile column, Habits all, CsvOptions options) {
        boolean open = column.dayFirst.possible && column.monthFirst.possible;
        DateOrder order = options.dateOrder()
                .orElse((open ? all.days : column.dayFirst.possible) ? DateOrder.DMY : DateOrder.MDY);
        ColumnProfile.Dates chosen = order == DateOrder.DMY ? column.dayFirst : column.monthFirst;
        String refusal = open
                        && column.twoDates != null
                        && all.days == all.months
                        && options.dateOrder().isEmpty()
                ? "Column \"" + column.name + "\" has " + column.twoDates
                        + ", where the day or the month could come first. Set --date-order to dmy or mdy."
                : null;
        Reading reading =
                new Reading(chosen.possible ? chosen.type() : DataType.STRING, TEXT.separator, order, refusal, null);
        String first = Objects.requireNonNull(column.first).field();
        return Moments.hasShortYear(first)
                ? reading.noting("Column \"" + column.name
                        + "\" has years of two digits, which are read as 1969 to 2068, so that \"" + first + "\" is "
                        + Moments.parse(first, order) + ". To keep the text, set --text.")
                : reading;
    }

    private Reading as(DataType other) {
        return new Reading(other, separator, order, refusal, notice);
    }

    private Reading noting(String more) {
        return new Reading(type, separator, order, refusal, notice == null ? more : notice + " " + more);
    }

    /** Adds the value of a field that is not null. Returns false if it has none, as when the file has changed. */
    boolean append(String raw, Values out) {
        if (out instanceof Bytes text) {
            text.append(raw);
            return true;
        }
        String field = raw.strip();
        if (field.isEmpty() || ColumnProfile.isMissing(field)) {
            out.appendNull();
        } else if (type.isNumeric()) {
            Numeral number = Numeral.parse(field, separator);
            if (number == null) {
                return false;
            } else if (out instanceof Doubles doubles) {
                doubles.append(Double.parseDouble(number.text()));
            } else if (number.isWhole() && number.wholeDigits() < 19 && type.isInteger()) {
                ((Ints) out).append(Long.parseLong(number.text()));
            } else {
                JavaValues.append(type, out, new BigDecimal(number.text()));
            }
        } else if (type.equals(DataType.BOOLEAN)) {
            JavaValues.append(type, out, Boolean.valueOf(field));
        } else {
            Temporal moment = Moments.parse(field, order);
            JavaValues.append(
                    type,
                    out,
                    moment instanceof LocalDate day && !type.equals(DataType.DATE) ? day.atStartOfDay() : moment);
            return moment != null;
        }
        return true;
    }
}
