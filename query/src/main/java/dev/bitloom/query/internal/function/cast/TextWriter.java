package dev.bitloom.query.internal.function.cast;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.query.internal.value.CalendarUnit;
import dev.bitloom.query.internal.value.Numbers;
import dev.bitloom.query.internal.value.ValueFormatter;
import dev.bitloom.table.DataType;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;

/** Appends the parts of a text to the buffer of a column, without making strings of them. */
public final class TextWriter {
    private static final int MAX_DIGITS = 19;
    private static final long MICROS = 1_000_000;
    private static final long FIRST_DAY = -719_162;
    private static final long LAST_DAY = 2_932_896;

    private TextWriter() {}

    public static void append(Bytes out, char ascii) {
        out.reserveBytes(1);
        out.data[out.used++] = (byte) ascii;
    }

    public static void append(Bytes out, String text) {
        append(out, text.getBytes(StandardCharsets.UTF_8));
    }

    public static void append(Bytes out, byte[] text) {
        out.reserveBytes(text.length);
        System.arraycopy(text, 0, out.data, out.used, text.length);
        out.used += text.length;
    }

    /** A number that is not negative, with zeros in front up to a width. */
    public static void digits(Bytes out, long number, int width) {
        // 1233 / 4096 is a little less than the logarithm of two, so this is the count of digits or one less.
        int count = (Long.SIZE - Long.numberOfLeadingZeros(number)) * 1233 >>> 12;
        count = Math.max(width, count + (count < MAX_DIGITS && number >= Numbers.power(count) ? 1 : 0));
        out.reserveBytes(count);
        long rest = number;
        for (int at = out.used + count - 1; at >= out.used; at--) {
            long next = rest / 10;
            out.data[at] = (byte) ('0' + rest - 10 * next);
            rest = next;
        }
        out.used += count;
    }

    /** Writes as a cast does. {@link ValueFormatter} defines that, and takes all but the commonest values. */
    static MemoizedFormatter.Format of(DataType type) {
        MemoizedFormatter.Format general = (ints, row, out) -> append(out, ValueFormatter.of(type, ints, row));
        if (type.isInteger()
                || (type.kind() == DataType.Kind.DECIMAL && type.scale() < Math.min(type.precision(), MAX_DIGITS))) {
            return (ints, row, out) -> {
                if (ints.wide || ints.values[row] == Long.MIN_VALUE) {
                    general.write(ints, row, out);
                } else {
                    number(out, ints.values[row], type.scale());
                }
            };
        }
        return !type.equals(DataType.TIMESTAMP)
                ? general
                : (ints, row, out) -> {
                    long day = Math.floorDiv(ints.values[row], CalendarUnit.DAY_MICROS);
                    if (day < FIRST_DAY || day > LAST_DAY) {
                        general.write(ints, row, out);
                    } else {
                        timestamp(
                                out,
                                LocalDate.ofEpochDay(day),
                                Math.floorMod(ints.values[row], CalendarUnit.DAY_MICROS));
                    }
                };
    }

    private static void number(Bytes out, long unscaled, int scale) {
        if (unscaled < 0) {
            append(out, '-');
        }
        digits(out, Math.abs(unscaled), scale + 1);
        if (scale > 0) {
            append(out, '.');
            for (int at = out.used - 1; at >= out.used - scale; at--) {
                out.data[at] = out.data[at - 1];
            }
            out.data[out.used - scale - 1] = '.';
        }
    }

    private static void timestamp(Bytes out, LocalDate date, long micros) {
        long seconds = micros / MICROS;
        digits(out, date.getYear(), 4);
        pair(out, '-', date.getMonthValue());
        pair(out, '-', date.getDayOfMonth());
        pair(out, ' ', (int) seconds / 3600);
        pair(out, ':', (int) seconds / 60 % 60);
        pair(out, ':', (int) seconds % 60);
        if (micros % MICROS != 0) {
            append(out, '.');
            digits(out, micros % MICROS, 6);
            while (out.data[out.used - 1] == '0') {
                out.used--;
            }
        }
    }

    private static void pair(Bytes out, char before, int number) {
        out.reserveBytes(3);
        out.data[out.used++] = (byte) before;
        out.data[out.used++] = (byte) ('0' + number / 10);
        out.data[out.used++] = (byte) ('0' + number % 10);
    }
}
