package dev.bitloom.internal.csv.read;

import dev.bitloom.csv.CsvOptions;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Random rows, and their text in a random dialect. It shares no code with the reader. */
final class RandomCsv {
    private static final List<String> SCRAPS = List.of(
            "a",
            "word",
            "some longer words",
            " ",
            ",",
            ";",
            "\t",
            "\"",
            "\\",
            "\n",
            "\r\n",
            "\r",
            "é",
            "§",
            "©",
            "漢",
            "😀",
            "#");
    private static final int KINDS = 10;

    final List<List<Object>> rows = new ArrayList<>();
    final StringBuilder text = new StringBuilder();
    final CsvOptions options;

    private final SplittableRandom random;
    private final String delimiter;
    private final boolean backslashes;

    RandomCsv(SplittableRandom random, int chars) {
        this.random = random;
        delimiter = List.of(",", ";", "\t", "§").get(random.nextInt(4));
        backslashes = random.nextInt(3) == 0;
        String end = List.of("\n", "\r\n", "\r").get(random.nextInt(3));
        options = CsvOptions.defaults()
                .withDelimiter(delimiter.charAt(0))
                .withEscape(backslashes ? '\\' : '"')
                .withDecimalSeparator('.')
                .withNotices(unheard -> {});
        int[] kinds = IntStream.concat(IntStream.of(0), random.ints(1 + random.nextInt(6), 0, KINDS))
                .toArray();
        text.append(IntStream.range(0, kinds.length).mapToObj(i -> "c" + i).collect(Collectors.joining(delimiter)));
        while (text.length() < chars || rows.size() < 2) {
            List<Object> row = new ArrayList<>();
            StringJoiner line = new StringJoiner(delimiter);
            for (int i = 0; i < kinds.length; i++) {
                Object value = i > 0 && !rows.isEmpty() && random.nextInt(8) == 0 ? null : value(kinds[i]);
                row.add(value instanceof OffsetDateTime time ? time.withOffsetSameInstant(ZoneOffset.UTC) : value);
                line.add(value == null ? "" : field(value));
            }
            if (random.nextInt(50) == 0) {
                text.append(end)
                        .append(List.of("", "# a \"remark", delimiter.repeat(kinds.length - 1))
                                .get(random.nextInt(3)));
            }
            text.append(end).append(line);
            rows.add(row);
        }
        text.append(random.nextBoolean() ? end : "");
    }

    // The first row has a value that only the intended type holds.
    private Object value(int kind) {
        boolean first = rows.isEmpty();
        LocalDate day = LocalDate.ofEpochDay(random.nextInt(-719_162, 2_932_000));
        LocalTime time = LocalTime.ofNanoOfDay(random.nextLong(86_400_000_000L) * 1000);
        return switch (kind) {
            case 0 -> random.nextLong() >> random.nextInt(64);
            case 1 ->
                first || random.nextBoolean()
                        ? random.nextInt() / 100.0
                        : random.nextDouble() * Math.pow(10, random.nextInt(-30, 30));
            case 2 ->
                first
                        ? new BigDecimal("12345678901234567890.123")
                        : BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), 3);
            case 3 ->
                first
                        ? BigInteger.TWO.pow(100)
                        : BigInteger.valueOf(random.nextLong()).shiftLeft(random.nextInt(-60, 60));
            case 4 -> day;
            case 5 -> random.nextBoolean() ? day.atTime(time) : day.atTime(time).withNano(0);
            case 6 -> day.atTime(time).atOffset(ZoneOffset.ofTotalSeconds(random.nextInt(-48, 48) * 900));
            case 7 -> random.nextBoolean();
            case 8 -> time;
            default ->
                random.ints(random.nextInt(random.nextInt(100) == 0 ? 2000 : 8), 0, SCRAPS.size())
                        .mapToObj(SCRAPS::get)
                        .collect(Collectors.joining("", "", "x"));
        };
    }

    private String field(Object value) {
        String plain = switch (value) {
            case BigDecimal decimal -> (random.nextBoolean() ? decimal : decimal.stripTrailingZeros()).toPlainString();
            case LocalDateTime time ->
                DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time).replace('T', ' ');
            default -> value.toString();
        };
        if (random.nextInt(4) > 0 && !plain.contains(delimiter) && !plain.matches("(?s)[\\s\"].*|.*[\r\n].*")) {
            return plain;
        }
        return '"'
                + (backslashes ? plain.replace("\\", "\\\\").replace("\"", "\\\"") : plain.replace("\"", "\"\""))
                + '"';
    }
}
