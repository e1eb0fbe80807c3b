package dev.bitloom.query.internal.function.time;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.cast.MemoizedFormatter;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.query.internal.value.ValueFormatter;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Resolution;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.TextStyle;
import java.time.temporal.IsoFields;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;

/** {@code strftime}. */
final class DateFormat {
    private static final long NANOS = 1_000_000_000;

    private DateFormat() {}

    static Expr call(FunctionCall given) {
        FunctionCall call = given.is(0, DataType.Kind.STRING) && !given.is(1, DataType.Kind.STRING)
                ? new FunctionCall(given.name(), given.arguments().reversed())
                : given;
        String format = Objects.requireNonNullElse(call.word(1), "");
        List<Function<LocalDateTime, String>> parts = parse(format);
        // A date may lie beyond all timestamps, and nanoseconds must not be rounded into the next second.
        boolean date = call.is(0, DataType.Kind.DATE);
        boolean nanos = call.is(0, DataType.Kind.TIMESTAMP) && call.type(0).resolution() == Resolution.NANOS;
        long perSecond = nanos ? NANOS : 1_000_000;
        MemoizedFormatter.Format function = (times, row) -> {
            long value = times.values[row];
            LocalDateTime time = date
                    ? DateParts.dateOf(value).atStartOfDay()
                    : LocalDateTime.ofEpochSecond(
                            Math.floorDiv(value, perSecond),
                            (int) (Math.floorMod(value, perSecond) * (NANOS / perSecond)),
                            ZoneOffset.UTC);
            StringBuilder text = new StringBuilder();
            for (Function<LocalDateTime, String> part : parts) {
                text.append(part.apply(time));
            }
            return text.toString();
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

    private static List<Function<LocalDateTime, String>> parse(String format) {
        List<Function<LocalDateTime, String>> parts = new ArrayList<>();
        int at = 0;
        for (int mark = format.indexOf('%'); mark >= 0; mark = format.indexOf('%', at)) {
            String plain = format.substring(at, mark);
            parts.add(_ -> plain);
            at = Math.min(format.length(), mark + (format.startsWith("-", mark + 1) ? 3 : 2));
            parts.add(field(format.substring(mark + 1, at)));
        }
        String rest = format.substring(at);
        parts.add(_ -> rest);
        return parts;
    }

    private static Function<LocalDateTime, String> field(String code) {
        int two = code.startsWith("-") ? 1 : 2;
        return switch (code) {
            case "%" -> _ -> "%";
            case "Y" ->
                time -> time.getYear() < 0
                        ? Integer.toString(time.getYear())
                        : ValueFormatter.padded(time.getYear(), 4);
            case "y", "-y" -> time -> ValueFormatter.padded(Math.abs(time.getYear()) % 100, two);
            case "m", "-m" -> time -> ValueFormatter.padded(time.getMonthValue(), two);
            case "d", "-d" -> time -> ValueFormatter.padded(time.getDayOfMonth(), two);
            case "H", "-H" -> time -> ValueFormatter.padded(time.getHour(), two);
            case "I", "-I" -> time -> ValueFormatter.padded((time.getHour() + 11) % 12 + 1, two);
            case "M", "-M" -> time -> ValueFormatter.padded(time.getMinute(), two);
            case "S", "-S" -> time -> ValueFormatter.padded(time.getSecond(), two);
            case "j", "-j" -> time -> ValueFormatter.padded(time.getDayOfYear(), 2 * two - 1);
            case "g" -> time -> ValueFormatter.padded(time.getNano() / 1_000_000, 3);
            case "f" -> time -> ValueFormatter.padded(time.getNano() / 1000, 6);
            case "n" -> time -> ValueFormatter.padded(time.getNano(), 9);
            case "p" -> time -> time.getHour() < 12 ? "AM" : "PM";
            case "w" -> time -> Integer.toString(time.getDayOfWeek().getValue() % 7);
            case "u" -> time -> Integer.toString(time.getDayOfWeek().getValue());
            case "V" -> time -> ValueFormatter.padded(time.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR), 2);
            case "A" -> time -> time.getDayOfWeek().getDisplayName(TextStyle.FULL, Locale.US);
            case "a" -> time -> time.getDayOfWeek().getDisplayName(TextStyle.SHORT, Locale.US);
            case "B" -> time -> time.getMonth().getDisplayName(TextStyle.FULL, Locale.US);
            case "b" -> time -> time.getMonth().getDisplayName(TextStyle.SHORT, Locale.US);
            default -> throw QueryErrors.unsupported("The code %" + code + " of strftime");
        };
    }
}
