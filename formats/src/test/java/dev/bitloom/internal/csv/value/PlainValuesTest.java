package dev.bitloom.internal.csv.value;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.csv.CsvOptions.DateOrder;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.Temporal;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Whatever the parsers of bytes accept, they read as the JDK and the parsers of strings do. */
class PlainValuesTest {
    private static final long SEED = Long.getLong("bitloom.seed", 11);
    private static final int ROUNDS = Integer.getInteger("bitloom.rounds", 30);
    private static final List<DateTimeFormatter> FORMATS = Stream.of(
                    "uuuu-MM-dd",
                    "uuuu/M/d H:mm",
                    "M/d/uuuu h:mm:ss a",
                    "dd.MM.uuuu",
                    "d-M-uuuu HH:mm:ss.SSSxx",
                    "uuuu-MM-dd'T'HH:mm:ss.SSSSSSSSSXXX",
                    "uuuu-MM-dd HH:mm:ssx",
                    "H:mm",
                    "hh:mm:ss a")
            .map(pattern -> DateTimeFormatter.ofPattern(pattern, Locale.ROOT))
            .toList();

    private final SplittableRandom random = new SplittableRandom(SEED);

    private String sometimesDamaged(String text) {
        int at = random.nextInt(text.length());
        char other = "0123456789-+.,:/eE TZ".charAt(random.nextInt(21));
        return switch (random.nextInt(6)) {
            case 0 -> text.substring(0, at) + other + text.substring(at + 1);
            case 1 -> text.substring(0, at) + other + text.substring(at);
            case 2 -> text.substring(0, at + 1);
            default -> text;
        };
    }

    // What follows a field must not matter.
    private byte[] bytes(String text) {
        return (text
                        + List.of("0", ":00", "/1", "-", " PM")
                                .get(random.nextInt(5))
                                .repeat(64))
                .getBytes(StandardCharsets.US_ASCII);
    }

    @Test
    void readsNumbers() {
        PlainNumber number = new PlainNumber();
        int quick = 0;
        for (int i = 0; i < 3000 * ROUNDS; i++) {
            BigDecimal exact =
                    BigDecimal.valueOf(random.nextLong() >> random.nextInt(i % 2 == 0 ? 16 : 64), random.nextInt(23));
            String text = sometimesDamaged(i % 3 == 0 ? Double.toString(exact.doubleValue()) : exact.toPlainString());
            if (number.parse(bytes(text), 0, text.length()) && !Double.isNaN(number.toDouble())) {
                quick++;
                SpelledNumber slow = SpelledNumber.parse(text, number.separator == ',' ? ',' : '.');
                assertEquals(Double.parseDouble(text.replace(',', '.')), number.toDouble(), text);
                assertEquals(
                        List.of(slow.wholeDigits(), Math.max(0, slow.scale())),
                        List.of(number.wholeDigits, number.scale),
                        text);
                assertTrue(!number.surelyFitsDouble() || slow.fitsDouble(), text);
            }
        }
        assertTrue(quick > 1500 * ROUNDS, quick + " took the quick way with seed " + SEED);
    }

    @Test
    void readsMoments() {
        PlainTemporal moment = new PlainTemporal();
        int quick = 0;
        for (int i = 0; i < 2000 * ROUNDS; i++) {
            OffsetDateTime time = LocalDateTime.ofEpochSecond(
                            random.nextLong(-62_167_219_200L, 253_402_300_800L),
                            random.nextInt(1_000_000_000),
                            ZoneOffset.UTC)
                    .atOffset(ZoneOffset.ofTotalSeconds(random.nextInt(-36, 37) * 1800));
            String text =
                    sometimesDamaged(FORMATS.get(random.nextInt(FORMATS.size())).format(time));
            DateOrder order = DateOrder.values()[random.nextInt(3)];
            if (moment.parse(bytes(text), 0, text.length(), order)) {
                quick++;
                LocalDateTime local = LocalDateTime.ofEpochSecond(moment.seconds, moment.nanos, ZoneOffset.UTC);
                Temporal slow = TemporalSpellings.parse(text, order);
                assertEquals(
                        slow instanceof OffsetDateTime zoned ? zoned.withOffsetSameInstant(ZoneOffset.UTC) : slow,
                        switch (moment.kind) {
                            case PlainTemporal.DATE -> local.toLocalDate();
                            case PlainTemporal.TIME -> local.toLocalTime();
                            case PlainTemporal.LOCAL -> local;
                            default -> local.atOffset(ZoneOffset.UTC);
                        },
                        text);
            }
        }
        assertTrue(quick > 600 * ROUNDS, quick + " took the quick way with seed " + SEED);
    }
}
