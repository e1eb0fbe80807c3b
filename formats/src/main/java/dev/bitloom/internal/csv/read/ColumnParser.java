package dev.bitloom.internal.csv.read;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.csv.sniff.ColumnProfile;
import dev.bitloom.internal.csv.sniff.ColumnReading;
import dev.bitloom.internal.csv.token.CsvTokenizer;
import dev.bitloom.internal.csv.token.FieldTable;
import dev.bitloom.internal.csv.value.PlainBoolean;
import dev.bitloom.internal.csv.value.PlainNumber;
import dev.bitloom.internal.csv.value.PlainTemporal;
import dev.bitloom.internal.csv.value.SpelledNumber;
import dev.bitloom.internal.csv.value.TemporalSpellings;
import dev.bitloom.internal.table.JavaValues;
import dev.bitloom.table.DataType;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.temporal.Temporal;
import java.util.Objects;
import java.util.stream.LongStream;

/**
 * Turns the fields of one column into values. The survey has already shown that every field is valid. Text is not
 * copied: it stays in the array of the {@link FieldTable}. One thread uses it.
 */
final class ColumnParser {
    private static final long[] POWERS =
            LongStream.iterate(1, power -> power * 10).limit(19).toArray();

    final Values values;

    private final ColumnReading reading;
    private final DataType type;
    private final CsvTokenizer tokenizer;
    private final byte[] nullText;
    private final PlainNumber number = new PlainNumber();
    private final PlainTemporal moment = new PlainTemporal();
    private final Values unusual;

    ColumnParser(ColumnReading reading, CsvTokenizer tokenizer, String nullText) {
        this.reading = reading;
        this.tokenizer = tokenizer;
        this.nullText = nullText.getBytes(StandardCharsets.UTF_8);
        type = reading.type();
        values = Values.of(type);
        unusual = Values.of(type);
    }

    /** Fills a range of rows from the fields at {@code first} and every {@code width} places after it. */
    void parse(int first, int width, int from, int to) {
        FieldTable table = tokenizer.table;
        switch (values) {
            case Bytes texts -> parseTexts(table, first, width, from, to, texts);
            case Doubles doubles -> parseDoubles(table, first, width, from, to, doubles.values);
            default -> parseInts(table, first, width, from, to, (Ints) values);
        }
    }

    private void parseTexts(FieldTable table, int first, int width, int from, int to, Bytes out) {
        boolean trim = tokenizer.dialect.trim();
        out.data = table.text;
        for (int row = from, index = first; row < to; row++, index += width) {
            long field = tokenizer.unescaped(table, index);
            boolean quoted = FieldTable.isQuoted(field);
            field = trim && !quoted ? table.stripped(field) : field;
            out.starts[row] = FieldTable.start(field);
            out.ends[row] = FieldTable.end(field);
            if (field == FieldTable.ABSENT || (table.holds(field, nullText) && !(quoted && reading.quotesKeepText()))) {
                out.ends[row] = out.starts[row];
                out.setNull(row);
            }
        }
    }

    private boolean isNull(FieldTable table, long field) {
        return FieldTable.isEmpty(field) || table.holds(field, nullText);
    }

    private boolean isNumber(FieldTable table, long field) {
        return number.parse(table.text, FieldTable.start(field), FieldTable.end(field))
                && (number.separator == 0 || number.separator == reading.separator());
    }

    private void parseDoubles(FieldTable table, int first, int width, int from, int to, double[] out) {
        for (int row = from, index = first; row < to; row++, index += width) {
            long field = table.stripped(tokenizer.unescaped(table, index));
            double value = !isNull(table, field) && isNumber(table, field) ? number.toDouble() : Double.NaN;
            out[row] = value;
            if (Double.isNaN(value)) {
                parseUnusual(table, field, row);
            }
        }
    }

    private void parseInts(FieldTable table, int first, int width, int from, int to, Ints out) {
        DataType.Kind kind = type.kind();
        for (int row = from, index = first; row < to; row++, index += width) {
            long field = table.stripped(tokenizer.unescaped(table, index));
            boolean parsed = !isNull(table, field)
                    && switch (kind) {
                        case DATE, TIME, TIMESTAMP -> parseMoment(table, field, out, row);
                        case BOOLEAN -> parseTruth(table, field, out, row);
                        default -> parseExact(table, field, out, row);
                    };
            if (!parsed) {
                parseUnusual(table, field, row);
            } else if (out.wide && kind != DataType.Kind.DECIMAL) {
                out.high[row] = out.values[row] >> 63;
            }
        }
    }

    private boolean parseExact(FieldTable table, long field, Ints out, int row) {
        if (!isNumber(table, field) || type.scale() - number.scale >= POWERS.length) {
            return false;
        }
        long value = number.negative ? -number.digits : number.digits;
        if (type.kind() == DataType.Kind.DECIMAL) {
            long power = POWERS[type.scale() - number.scale];
            out.set(row, Math.multiplyHigh(value, power), value * power);
        } else {
            out.values[row] = value;
        }
        return true;
    }

    private static boolean parseTruth(FieldTable table, long field, Ints out, int row) {
        out.values[row] = PlainBoolean.parse(table.text, FieldTable.start(field), FieldTable.end(field));
        return out.values[row] >= 0;
    }

    private boolean parseMoment(FieldTable table, long field, Ints out, int row) {
        if (!moment.parse(table.text, FieldTable.start(field), FieldTable.end(field), reading.order())) {
            return false;
        }
        if (type.kind() == DataType.Kind.DATE) {
            out.values[row] = moment.seconds / PlainTemporal.SECONDS_PER_DAY;
        } else {
            long perSecond = type.resolution().perSecond();
            out.values[row] = moment.seconds * perSecond + moment.nanos * perSecond / 1_000_000_000;
        }
        return true;
    }

    private void parseUnusual(FieldTable table, long field, int row) {
        unusual.clear();
        String text = isNull(table, field) ? "" : table.string(field);
        if (text.isEmpty() || ColumnProfile.isMissing(text)) {
            unusual.appendNull();
        } else if (type.isNumeric()) {
            String digits = Objects.requireNonNull(SpelledNumber.parse(text, reading.separator()))
                    .text();
            JavaValues.append(
                    type, unusual, type.isFloatingPoint() ? (Object) Double.valueOf(digits) : new BigDecimal(digits));
        } else if (type.equals(DataType.BOOLEAN)) {
            JavaValues.append(type, unusual, text.equalsIgnoreCase("true"));
        } else {
            Temporal when = Objects.requireNonNull(TemporalSpellings.parse(text, reading.order()));
            JavaValues.append(
                    type,
                    unusual,
                    when instanceof LocalDate day && !type.equals(DataType.DATE) ? day.atStartOfDay() : when);
        }
        values.set(row, unusual, 0);
    }
}
