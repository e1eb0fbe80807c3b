package dev.bitloom.internal.csv.sniff;

import dev.bitloom.internal.csv.value.PlainNumber;
import dev.bitloom.internal.csv.value.SpelledNumber;
import dev.bitloom.table.DataType;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A column as numbers with one decimal separator. */
final class NumberProfile {
    private static final Pattern LETTERED = Pattern.compile("\\d+[eE]\\d+|Nan|NAN");
    // Beyond this many digits on either side of the point, a double could be infinite or zero.
    private static final int DOUBLE_EXPONENTS = 308;

    final char separator;
    boolean possible = true;
    /** Whether any value has the separator. */
    boolean fractions;

    boolean doubles = true;
    /** The first value whose digits are in groups. */
    @Nullable
    FieldExample grouped;
    /** The first value such as 12E3 or Nan, which no program would write for a number. */
    @Nullable
    FieldExample lettered;

    private boolean whole = true;
    private boolean finite = true;
    private int bits;
    private int wholeDigits;
    private int scale;

    NumberProfile(char separator) {
        this.separator = separator;
    }

    void add(PlainNumber number) {
        whole &= number.isWhole();
        fractions |= number.separator != 0;
        wholeDigits = Math.max(wholeDigits, number.wholeDigits);
        scale = Math.max(scale, number.scale);
    }

    /** Takes a number whose separator groups digits here. */
    void addThousands(PlainNumber number) {
        wholeDigits = Math.max(wholeDigits, number.wholeDigits + number.scale);
    }

    @Nullable
    SpelledNumber add(FieldExample value) {
        SpelledNumber number = possible ? SpelledNumber.parse(value.field(), separator) : null;
        possible = number != null;
        if (number != null) {
            whole &= number.isWhole();
            finite &= number.isFinite();
            fractions |= value.field().indexOf(separator) >= 0;
            grouped = grouped == null && number.grouped() ? value : grouped;
            lettered = lettered == null
                            && number.scientific()
                            && LETTERED.matcher(value.field()).matches()
                    ? value
                    : lettered;
            bits = whole ? Math.max(bits, number.bits()) : bits;
            doubles = doubles && number.fitsDouble();
            wholeDigits = Math.max(wholeDigits, number.wholeDigits());
            scale = Math.max(scale, number.scale());
        }
        return number;
    }

    void merge(NumberProfile other) {
        possible &= other.possible;
        fractions |= other.fractions;
        doubles &= other.doubles;
        grouped = FieldExample.earlier(grouped, other.grouped);
        lettered = FieldExample.earlier(lettered, other.lettered);
        whole &= other.whole;
        finite &= other.finite;
        bits = Math.max(bits, other.bits);
        wholeDigits = Math.max(wholeDigits, other.wholeDigits);
        scale = Math.max(scale, other.scale);
    }

    /** The first type that loses no digit, or as in DuckDB a double if the numbers are too long for any. */
    DataType type() {
        return rounds() ? DataType.DOUBLE : exactType();
    }

    boolean rounds() {
        return possible
                && exactType().equals(DataType.STRING)
                && wholeDigits + scale > DataType.MAX_PRECISION
                && Math.max(wholeDigits, scale) <= DOUBLE_EXPONENTS;
    }

    private DataType exactType() {
        if (!possible) {
            return DataType.STRING;
        }
        if (whole) {
            return bits < 64 ? DataType.INT64 : bits < 128 ? DataType.INT128 : DataType.STRING;
        }
        boolean exact = finite && wholeDigits + scale <= DataType.MAX_PRECISION;
        return doubles ? DataType.DOUBLE : exact ? DataType.decimal(wholeDigits + scale, scale) : DataType.STRING;
    }
}
