package dev.bitloom.internal.jdbc;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.text.IsoTemporal;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Resolution;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import org.jspecify.annotations.Nullable;

/**
 * Finds the type that holds every value of a column, and prefers the declared one. Until the last row has been seen,
 * the values are kept as bytes: a number as its digits.
 */
final class ObservedType {
    private enum Family {
        NUMBERS("numbers"),
        TEXT("text"),
        BYTES("blobs");

        final String noun;

        Family(String noun) {
            this.noun = noun;
        }
    }

    private final DataType declared;
    private @Nullable Family family;

    private long wholeDigits;
    private long scale;
    private boolean finite = true;
    private boolean longs = true;
    private boolean doubles = true;
    private boolean flags = true;

    private boolean dates = true;
    private boolean local;
    private boolean zoned;
    private boolean otherText;
    private boolean nanos;
    private boolean beyondNanos;

    ObservedType(DataType declared) {
        this.declared = declared;
    }

    /** Notes a value, and returns the bytes that {@link #restore} takes. */
    byte[] add(Object value) {
        Family found = value instanceof Number ? Family.NUMBERS : value instanceof byte[] ? Family.BYTES : Family.TEXT;
        if (family != null && family != found) {
            throw new BitloomException(
                    BitloomException.Kind.CONVERSION,
                    "It holds both " + family.noun + " and " + found.noun + ". Cast it in the query.");
        }
        family = found;
        if (value instanceof byte[] bytes) {
            return bytes;
        }
        if (value instanceof Number number) {
            addNumber(number);
        } else if (isTemporal() && !otherText) {
            addMoment(moment(value.toString()));
        }
        return value.toString().getBytes(StandardCharsets.UTF_8);
    }

    private void addNumber(Number number) {
        boolean floating = number instanceof Double || number instanceof Float;
        boolean whole = !floating && !(number instanceof BigDecimal);
        longs &= whole;
        flags &= whole && (number.longValue() == 0 || number.longValue() == 1);
        doubles &= floating
                || (whole && new BigDecimal(number.doubleValue()).compareTo(new BigDecimal(number.toString())) == 0);
        finite &= !floating || Double.isFinite(number.doubleValue());
        if (finite) {
            BigDecimal digits = new BigDecimal(number.toString()).stripTrailingZeros();
            wholeDigits = Math.max(wholeDigits, digits.signum() == 0 ? 0 : (long) digits.precision() - digits.scale());
            scale = Math.max(scale, digits.scale());
        }
    }

    private boolean isTemporal() {
        return declared.kind() == DataType.Kind.DATE || declared.kind() == DataType.Kind.TIMESTAMP;
    }

    private void addMoment(@Nullable Temporal moment) {
        otherText |= moment == null;
        dates &= moment instanceof LocalDate;
        zoned |= moment instanceof OffsetDateTime;
        local |= !(moment instanceof OffsetDateTime);
        if (moment != null) {
            nanos |= !(moment instanceof LocalDate) && moment.get(ChronoField.NANO_OF_SECOND) % 1000 != 0;
            beyondNanos |= moment.get(ChronoField.YEAR) < 1678 || moment.get(ChronoField.YEAR) > 2261;
        }
    }

    private static @Nullable Temporal moment(String text) {
        if (!text.matches("\\d{4}-.{5,40}")) {
            return null;
        }
        String iso = text.replaceFirst(" ", "T").replace(" ", "");
        try {
            return IsoTemporal.parse(iso);
        } catch (DateTimeException notIso) {
            return null;
        }
    }

    DataType type() {
        return switch (family) {
            case null -> declared;
            case BYTES -> DataType.BINARY;
            case NUMBERS -> ofNumbers();
            case TEXT -> ofText();
        };
    }

    private DataType ofText() {
        if (!isTemporal() || otherText || (local && zoned) || (nanos && beyondNanos)) {
            return DataType.STRING;
        }
        if (dates && declared.equals(DataType.DATE)) {
            return declared;
        }
        Resolution unit = nanos ? Resolution.NANOS : Resolution.MICROS;
        return zoned ? DataType.timestamp(unit, "UTC") : DataType.timestamp(unit);
    }

    // A number in a column of dates stays one: it may count seconds, milliseconds or Julian days.
    private DataType ofNumbers() {
        boolean fitsDecimal = finite && wholeDigits + scale <= DataType.MAX_PRECISION;
        if (declared.kind() == DataType.Kind.DECIMAL && fitsDecimal) {
            return scale <= declared.scale() && wholeDigits <= declared.precision() - declared.scale()
                    ? declared
                    : widestDecimal();
        }
        if (flags && declared.equals(DataType.BOOLEAN)) {
            return declared;
        }
        if (longs && !(doubles && declared.isFloatingPoint())) {
            return DataType.INT64;
        }
        if (doubles) {
            return DataType.DOUBLE;
        }
        if (fitsDecimal) {
            return widestDecimal();
        }
        throw new BitloomException(
                BitloomException.Kind.OVERFLOW,
                (finite
                                ? "Its numbers have up to " + wholeDigits + " digits before the point and " + scale
                                        + " after it, and a DECIMAL has 38 in all."
                                : "It holds exact numbers beside NaN or infinity, which a DECIMAL lacks.")
                        + " Round it or cast it in the query.");
    }

    private DataType widestDecimal() {
        long wanted = Math.min(declared.scale(), DataType.MAX_PRECISION - wholeDigits);
        return DataType.decimal(DataType.MAX_PRECISION, (int) Math.max(scale, wanted));
    }

    /** The value of some kept bytes, in the class that the chosen type takes. */
    static @Nullable Object restore(byte[] kept, DataType type) {
        if (type.equals(DataType.BINARY)) {
            return kept;
        }
        String text = new String(kept, StandardCharsets.UTF_8);
        return switch (type.kind()) {
            case BOOLEAN -> text.equals("1");
            case INT64 -> Long.valueOf(text);
            case DOUBLE -> Double.valueOf(text);
            case DECIMAL -> new BigDecimal(text);
            case DATE -> moment(text);
            case TIMESTAMP -> moment(text) instanceof LocalDate date ? date.atStartOfDay() : moment(text);
            default -> text;
        };
    }
}
