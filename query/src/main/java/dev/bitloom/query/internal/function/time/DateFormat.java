package dev.bitloom.query.internal.function.time;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.cast.MemoizedFormatter;
import dev.bitloom.query.internal.function.cast.TextWriter;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Resolution;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.TextStyle;
import java.time.temporal.IsoFields;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** {@code strftime}. */
final class DateFormat {
    private static final long NANOS = 1_000_000_000;

    private interface Part {
        void write(LocalDateTime time, Bytes out);
    }

    private DateFormat() {}

    static Expr call(FunctionCall given) {
        FunctionCall call = given.is(0, DataType.Kind.STRING) && !given.is(1, DataType.Kind.STRING)
                ? new FunctionCall(given.name(), given.arguments().reversed())
                : given;
        String format = Objects.requireNonNullElse(call.word(1), "");
        List<Part> parts = parse(format);
        // A date may lie beyond all timestamps, and nanoseconds must not be rounded into the next second.
        boolean date = call.is(0, DataType.Kind.DATE);
        boolean nanos = call.is(0, DataType.Kind.TIMESTAMP) && call.type(0).resolution() == Resolution.NANOS;
        long perSecond = nanos ? NANOS : 1_000_000;
        MemoizedFormatter.Format function = (times, row, out) -> {
            long value = times.values[row];
            LocalDateTime time = date
                    ? DateParts.dateOf(value).atStartOfDay()
                    : LocalDateTime.ofEpochSecond(
                            Math.floorDiv(value, perSecond),
                            (int) (Math.floorMod(value, perSecond) * (NANOS / perSecond)),
                            ZoneOffset.UTC);
            for (Part part : parts) {
                part.write(time, out);
            }
        };
        return call.make(
                DataType.STRING,
                0,
                new MemoizedFormatter(date ? 1 : step(format, perSecond), function),
                date || nanos ? call.get(0) : DateFunctions.timestamp(call, 0),
                call.as(1, DataType.STRING));
    }

    /** The ticks for which a format's text stays the same, or a divisor of them. */
    private static long step(String format, long perSecond) {
        if (!format.matches("(?s).*%-?[HIpMSgfn].*")) {
            return 86_400 * perSecond;
        }
        return format.matches("(?s).*%-?[Sgfn].*") ? 1 : 60 * perSecond;
    }

    private static List<Part> parse(String format) {
        List<Part> parts = new ArrayList<>();
        int at = 0;
        for (int mark = format.indexOf('%'); mark >= 0; mark = format.indexOf('%', at)) {
            String plain = format.substring(at, mark);
            parts.add(literal(plain));
            at = Math.min(format.length(), mark + (format.startsWith("-", mark + 1) ? 3 : 2));
            parts.add(field(format.substring(mark + 1, at)));
        }
        String rest = format.substring(at);
        parts.add(literal(rest));
        return parts;
    }

    private static Part literal(String text) {
        byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
        return utf8.length == 1
                ? (_, out) -> TextWriter.append(out, (char) utf8[0])
                : (_, out) -> TextWriter.append(out, utf8);
    }

    private static Part field(String code) {
        int two = code.startsWith("-") ? 1 : 2;
        return switch (code) {
            case "%" -> literal("%");
            case "Y" ->
                (time, out) -> {
                    if (time.getYear() < 0) {
                        TextWriter.append(out, '-');
                    }
                    TextWriter.digits(out, Math.abs(time.getYear()), time.getYear() < 0 ? 1 : 4);
                };
            case "y", "-y" -> (time, out) -> TextWriter.digits(out, Math.abs(time.getYear()) % 100, two);
            case "m", "-m" -> (time, out) -> TextWriter.digits(out, time.getMonthValue(), two);
            case "d", "-d" -> (time, out) -> TextWriter.digits(out, time.getDayOfMonth(), two);
            case "H", "-H" -> (time, out) -> TextWriter.digits(out, time.getHour(), two);
            case "I", "-I" -> (time, out) -> TextWriter.digits(out, (time.getHour() + 11) % 12 + 1, two);
            case "M", "-M" -> (time, out) -> TextWriter.digits(out, time.getMinute(), two);
            case "S", "-S" -> (time, out) -> TextWriter.digits(out, time.getSecond(), two);
            case "j", "-j" -> (time, out) -> TextWriter.digits(out, time.getDayOfYear(), 2 * two - 1);
            case "g" -> (time, out) -> TextWriter.digits(out, time.getNano() / 1_000_000, 3);
            case "f" -> (time, out) -> TextWriter.digits(out, time.getNano() / 1000, 6);
            case "n" -> (time, out) -> TextWriter.digits(out, time.getNano(), 9);
            case "p" -> (time, out) -> TextWriter.append(out, time.getHour() < 12 ? "AM" : "PM");
            case "w" ->
                (time, out) -> TextWriter.digits(out, time.getDayOfWeek().getValue() % 7, 1);
            case "u" ->
                (time, out) -> TextWriter.digits(out, time.getDayOfWeek().getValue(), 1);
            case "V" -> (time, out) -> TextWriter.digits(out, time.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR), 2);
            case "A" ->
                (time, out) -> TextWriter.append(out, time.getDayOfWeek().getDisplayName(TextStyle.FULL, Locale.US));
            case "a" ->
                (time, out) -> TextWriter.append(out, time.getDayOfWeek().getDisplayName(TextStyle.SHORT, Locale.US));
            case "B" ->
                (time, out) -> TextWriter.append(out, time.getMonth().getDisplayName(TextStyle.FULL, Locale.US));
            case "b" ->
                (time, out) -> TextWriter.append(out, time.getMonth().getDisplayName(TextStyle.SHORT, Locale.US));
            default -> throw QueryErrors.unsupported("The code %" + code + " of strftime");
        };
    }
}
