package dev.bitloom.internal.csv.sniff;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.csv.CsvOptions.DateOrder;
import dev.bitloom.internal.csv.value.PlainNumber;
import dev.bitloom.internal.csv.value.PlainTemporal;
import dev.bitloom.internal.csv.value.SpelledNumber;
import dev.bitloom.internal.csv.value.TemporalSpellings;
import java.time.temporal.Temporal;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What every field of a column could be. Numbers are tried with both separators, and dates in two orders. The profiles of
 * any parts of a column merge to that of the whole.
 */
public final class ColumnProfile {
    // After this many fields of plain text, a column is not worth a notice that it was nearly numbers.
    static final int PLAINLY_TEXT = 50;

    private static final Set<String> MISSING = Set.of("NA", "N/A", "n/a", "#N/A", "NULL", "null", "\\N");
    private static final Pattern ADDRESS = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}");
    private static final Pattern SPACED_DIGITS = Pattern.compile("\\d{1,3}( \\d{3}){2,}");

    final NumberProfile point = new NumberProfile('.');
    final NumberProfile comma = new NumberProfile(',');
    /** The column read as dates in the order that the option gives, or else with the day first. */
    final DateProfile dates;
    /** The column read as dates with the month first, unless the first reading already has that order. */
    final DateProfile otherDates;

    /** Whether all fields are true, false, t or f. The letters also count as {@link #misfits}, since they may be text. */
    public boolean booleans = true;
    /**
     * Whether all fields could be IP addresses, or phone numbers of one length, although they also read as numbers with
     * separators of thousands.
     */
    boolean codes = true;
    /** Whether any field is not blank, and whether any has no quotes. */
    public boolean filled;

    boolean unquoted;
    long values;
    public long misfits;

    @Nullable
    FieldExample first;
    /** The first field that is plain text. */
    @Nullable
    FieldExample misfit;
    /** The first field that may stand for null. */
    @Nullable
    FieldExample missing;
    /**
     * The first fields that have two different values: under the two decimal separators, or under the two date orders.
     */
    @Nullable
    FieldExample twoNumbers;

    @Nullable
    FieldExample twoDates;

    @Nullable
    FieldExample shortYear;
    /** The first field with spaces around it and no quotes. */
    @Nullable
    FieldExample spaced;

    @Nullable
    FieldExample quotedEmpty;

    private int phoneLength;
    private boolean anyTrue;
    private boolean anyFalse;

    public ColumnProfile(CsvOptions options) {
        dates = new DateProfile(options.dateOrder().orElse(DateOrder.DMY));
        otherDates = new DateProfile(dates.order == DateOrder.DMY ? DateOrder.MDY : DateOrder.DMY);
    }

    public static boolean isMissing(String field) {
        return MISSING.contains(field);
    }

    static boolean isTyped(String field) {
        return isTruthWord(field) || isDigits(field, '.') || isDigits(field, ',') || isTemporal(field);
    }

    static boolean isTemporal(String field) {
        return TemporalSpellings.parse(field, DateOrder.DMY) != null
                || TemporalSpellings.parse(field, DateOrder.MDY) != null;
    }

    private static boolean isDigits(String field, char separator) {
        SpelledNumber number = SpelledNumber.parse(field, separator);
        return number != null && number.isFinite();
    }

    private static boolean isTruthWord(String field) {
        return field.equalsIgnoreCase("true") || field.equalsIgnoreCase("false");
    }

    boolean isPlainlyText() {
        return misfits > PLAINLY_TEXT && !booleans;
    }

    /** One letter alone is as likely a code, so t and f are booleans only where both truth values occur. */
    boolean isBoolean() {
        return booleans && (misfits == 0 || (anyTrue && anyFalse));
    }

    /** Takes a boolean after the first value, unless it needs the closer look of {@link #add(FieldExample)}. */
    boolean addTruth(boolean truth, boolean letter) {
        if (letter && misfit == null) {
            return false;
        }
        anyTrue |= truth;
        anyFalse |= !truth;
        misfits += letter ? 1 : 0;
        values++;
        return true;
    }

    /** Takes any field that is neither empty nor the given text for null. */
    public void add(FieldExample value) {
        String field = value.field();
        if (isMissing(field)) {
            missing = missing == null ? value : missing;
            return;
        }
        first = values++ == 0 ? value : first;
        booleans = booleans && (isTruthWord(field) || field.equalsIgnoreCase("t") || field.equalsIgnoreCase("f"));
        anyTrue |= booleans && Character.toLowerCase(field.charAt(0)) == 't';
        anyFalse |= booleans && Character.toLowerCase(field.charAt(0)) == 'f';
        codes = codes
                && (ADDRESS.matcher(field).matches()
                        || (SPACED_DIGITS.matcher(field).matches() && hasPhoneLength(field.length())));
        SpelledNumber withPoint = point.add(value);
        SpelledNumber withComma = comma.add(value);
        if (twoNumbers == null
                && withPoint != null
                && withComma != null
                && !withPoint.text().equals(withComma.text())) {
            twoNumbers = value;
        }
        Temporal one = dates.add(field);
        Temporal other = otherDates.add(field);
        if (twoDates == null && one != null && other != null && !one.equals(other)) {
            twoDates = value;
        }
        if (shortYear == null && (one != null || other != null) && TemporalSpellings.hasShortYear(field)) {
            shortYear = value;
        }
        boolean read = withPoint != null || withComma != null || one != null || other != null;
        if (!read && !isTyped(field) && SpelledNumber.parse(field, '.') == null) {
            misfit = misfits++ == 0 ? value : misfit;
        }
    }

    private boolean hasPhoneLength(int length) {
        phoneLength = phoneLength == 0 ? length : phoneLength;
        return length == 0 || length == phoneLength;
    }

    /** Takes a number after the first value, unless it needs the closer look of {@link #add(FieldExample)}. */
    boolean add(PlainNumber number) {
        NumberProfile own = number.separator == ',' ? comma : point;
        NumberProfile rival = own == point ? comma : point;
        boolean contested = number.separator != 0 && rival.possible;
        if ((contested && (twoNumbers == null || !number.mayBeThousands()))
                || (mayBeDoubles() && !number.surelyFitsDouble())) {
            return false;
        }
        own.add(number);
        if (number.separator == 0) {
            rival.add(number);
        } else if (contested) {
            rival.addThousands(number);
        }
        dates.possible = false;
        otherDates.possible = false;
        booleans = false;
        codes = false;
        values++;
        return true;
    }

    private boolean mayBeDoubles() {
        return (point.possible && point.doubles) || (comma.possible && comma.doubles);
    }

    /** As {@link #add(PlainNumber)}, for text that the parser may find to be a date or a time. */
    boolean add(PlainTemporal parser, byte[] text, int from, int to) {
        DateProfile own = dates.possible ? dates : otherDates;
        if (!parser.parse(text, from, to, own.order)) {
            return false;
        }
        own.add(parser.kind, parser.seconds, parser.nanos);
        if (own == dates && otherDates.possible) {
            if (parser.ordered && (twoDates == null || !parser.parse(text, from, to, otherDates.order))) {
                return false;
            }
            otherDates.add(parser.kind, parser.seconds, parser.nanos);
        }
        point.possible = false;
        comma.possible = false;
        booleans = false;
        codes = false;
        values++;
        return true;
    }

    public void merge(ColumnProfile other) {
        point.merge(other.point);
        comma.merge(other.comma);
        dates.merge(other.dates);
        otherDates.merge(other.otherDates);
        booleans &= other.booleans;
        anyTrue |= other.anyTrue;
        anyFalse |= other.anyFalse;
        codes = codes && other.codes && hasPhoneLength(other.phoneLength);
        filled |= other.filled;
        unquoted |= other.unquoted;
        values += other.values;
        misfits += other.misfits;
        first = FieldExample.earlier(first, other.first);
        misfit = FieldExample.earlier(misfit, other.misfit);
        missing = FieldExample.earlier(missing, other.missing);
        twoNumbers = FieldExample.earlier(twoNumbers, other.twoNumbers);
        twoDates = FieldExample.earlier(twoDates, other.twoDates);
        shortYear = FieldExample.earlier(shortYear, other.shortYear);
        spaced = FieldExample.earlier(spaced, other.spaced);
        quotedEmpty = FieldExample.earlier(quotedEmpty, other.quotedEmpty);
    }
}
