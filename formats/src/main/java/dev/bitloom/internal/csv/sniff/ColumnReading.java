package dev.bitloom.internal.csv.sniff;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.csv.CsvOptions.DateOrder;
import dev.bitloom.internal.csv.value.SpelledNumber;
import dev.bitloom.internal.csv.value.TemporalSpellings;
import dev.bitloom.table.DataType;
import java.time.temporal.Temporal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How the fields of a column become values. Only its own values and the options decide that, never another column.
 *
 * @param quotesKeepText whether the text for null is ordinary text when it is between quotes
 * @param refusal why the column cannot be read without an option, which blocks no other column
 * @param notice what a user of the column should know
 */
public record ColumnReading(
        DataType type,
        char separator,
        DateOrder order,
        boolean quotesKeepText,
        @Nullable String refusal,
        @Nullable String notice) {
    private static final ColumnReading TEXT = of(DataType.STRING, '.', DateOrder.DMY);

    private static ColumnReading of(DataType type, char separator, DateOrder order) {
        return new ColumnReading(type, separator, order, false, null, null);
    }

    public static ColumnReading of(String name, ColumnProfile column, char delimiter, CsvOptions options) {
        String subject = "Column \"" + name + "\" ";
        boolean asked =
                options.textColumns().stream().anyMatch(text -> text.equals("*") || text.equalsIgnoreCase(name));
        ColumnReading reading = asked || column.values == 0 ? TEXT : fromValues(subject, column, delimiter, options);
        if (!reading.type.equals(DataType.STRING)) {
            return column.missing == null
                    ? reading
                    : reading.noting(
                            subject + "has " + column.missing + ", which is read as null. To keep it, set --text.");
        }
        if (column.spaced != null && !options.rawText()) {
            reading = reading.noting(
                    subject + "has " + column.spaced + ", whose outer spaces are dropped. To keep them, set --raw.");
        }
        // If a writer quotes every field, its quotes do not mean that a value is text.
        if (options.nullText().filter(text -> column.unquoted || text.isEmpty()).isPresent()) {
            return new ColumnReading(reading.type, reading.separator, reading.order, true, null, reading.notice);
        }
        return column.unquoted && column.quotedEmpty != null
                ? reading.noting(subject + "has " + column.quotedEmpty
                        + ", which is read as null. To read it as an empty string, set --null ''.")
                : reading;
    }

    private static ColumnReading fromValues(String subject, ColumnProfile column, char delimiter, CsvOptions options) {
        if (column.codes && options.decimalSeparator().isEmpty()) {
            return column.comma.possible
                    ? TEXT.noting(subject + "is read as text, since its values, such as " + column.first
                            + ", look like codes. If they are numbers, set --decimal.")
                    : TEXT;
        }
        ColumnReading reading = TEXT;
        if (column.isBoolean()) {
            reading = of(DataType.BOOLEAN, TEXT.separator, TEXT.order);
            if (column.misfit != null) {
                reading = reading.noting(subject + "has " + column.misfit
                        + ", and its t and f are read as true and false. If they are codes, set --text.");
            }
        } else if (column.point.possible || column.comma.possible) {
            reading = numbers(subject, column, delimiter, options);
        } else if (column.dates.possible || column.otherDates.possible) {
            reading = dates(subject, column, options);
        }
        if (!reading.type.equals(DataType.STRING) || reading.notice != null) {
            return reading;
        }
        if (column.misfits == 0) {
            return TEXT.noting(subject + "is read as text, since no one type holds all its values, such as "
                    + column.first + ", as they are written.");
        }
        // A code with a leading zero is text on purpose.
        boolean nearly = column.misfits * 2 < column.values
                && !column.isPlainlyText()
                && !Objects.requireNonNull(column.misfit).field().matches("[0+]\\d+");
        return nearly
                ? TEXT.noting(subject + "is read as text because of " + column.misfit
                        + ". If that means no value, name it with --null."
                        + (Objects.equals(column.misfit, column.first)
                                ? " If that line is the header, set --skip."
                                : ""))
                : TEXT;
    }

    private static ColumnReading numbers(String subject, ColumnProfile column, char delimiter, CsvOptions options) {
        char separator = options.decimalSeparator().orElse(column.point.possible ? '.' : ',');
        NumberProfile chosen = separator == '.' ? column.point : column.comma;
        ColumnReading reading = of(chosen.type(), separator, TEXT.order);
        if (chosen.rounds()) {
            options.notices()
                    .accept(subject + "needs over " + DataType.MAX_PRECISION + " digits for its numbers, such as "
                            + column.first + ", so they are rounded to DOUBLE. To keep every digit, set --text.");
        }
        if (options.decimalSeparator().isPresent() || reading.type.equals(DataType.STRING)) {
            return reading;
        }
        FieldExample doubt = column.point.possible && column.comma.possible ? column.twoNumbers : null;
        if (doubt != null
                && (delimiter == ';' || (delimiter != ',' && doubt.field().contains(",")))) {
            return reading.refusing(subject + "has " + doubt
                    + ", where the separator could mark decimals or thousands. Set --decimal to a point or a comma.");
        }
        String guess = numberGuess(column, chosen, doubt, delimiter);
        if (guess != null) {
            // This notice is given at once, because the column's type depends on it, and a query can show a type
            // without reading any value.
            options.notices().accept(subject + guess);
        }
        return reading;
    }

    private static @Nullable String numberGuess(
            ColumnProfile column, NumberProfile chosen, @Nullable FieldExample doubt, char delimiter) {
        if (chosen.grouped != null && !chosen.fractions) {
            return "has " + chosen.grouped + ", which is read as "
                    + Objects.requireNonNull(SpelledNumber.parse(chosen.grouped.field(), chosen.separator))
                            .text()
                    + (doubt != null ? ". If the comma marks decimals, set --decimal" : "")
                    + ". If it is a list or a code, set --text.";
        }
        if (doubt != null && delimiter != ',') {
            return "has " + doubt
                    + ", whose point is read as a decimal point. If it marks thousands, set --decimal to a comma.";
        }
        if (chosen.lettered != null && !chosen.fractions) {
            return "has " + chosen.lettered + ", which is read as a number. If it is a word or a code, set --text.";
        }
        return chosen == column.comma && delimiter != ';'
                ? "is read as numbers with a decimal comma. If that is wrong, set --decimal or --text."
                : null;
    }

    private static ColumnReading dates(String subject, ColumnProfile column, CsvOptions options) {
        boolean given = options.dateOrder().isPresent();
        DateProfile chosen = column.dates.possible ? column.dates : column.otherDates;
        // The option for the date order may be meant for other columns. Dates with points, such as 01.02.2024, are
        // usually day first regardless.
        boolean usual =
                TemporalSpellings.hasPoints(Objects.requireNonNull(column.first).field())
                        ? chosen.order == DateOrder.DMY
                        : !given;
        if (chosen != column.dates && !usual) {
            return TEXT.noting(subject + "is read as text, though its values, such as " + column.first
                    + ", could be dates. If they are, set --date-order to "
                    + (chosen.order == DateOrder.DMY ? "dmy." : "mdy."));
        }
        ColumnReading reading = of(chosen.type(), TEXT.separator, chosen.order);
        if (reading.type.equals(DataType.STRING)) {
            return reading;
        }
        FieldExample doubt = column.dates.possible && column.otherDates.possible && !given ? column.twoDates : null;
        if (doubt != null && !TemporalSpellings.hasPoints(doubt.field())) {
            return reading.refusing(subject + "has " + doubt
                    + ", where the day or the month could come first. Set --date-order to dmy or mdy"
                    + (column.shortYear == null ? "." : ", or to ymd if the year does."));
        }
        if (doubt != null) {
            reading = reading.noting(subject + "has " + doubt
                    + ", which is read with the day first. If the month is, set --date-order to mdy.");
        }
        if (column.shortYear == null) {
            return reading;
        }
        Temporal day = TemporalSpellings.parse(column.shortYear.field(), chosen.order);
        return reading.noting(subject + "has years of two digits, which are read as 1969 to 2068, so that \""
                + column.shortYear.field() + "\" is " + day + ". "
                + (given ? "" : "If the year comes first, set --date-order to ymd. ")
                + "To keep the text, set --text.");
    }

    private ColumnReading refusing(String why) {
        return new ColumnReading(type, separator, order, quotesKeepText, why, notice);
    }

    private ColumnReading noting(String more) {
        return new ColumnReading(
                type, separator, order, quotesKeepText, refusal, notice == null ? more : notice + " " + more);
    }
}
