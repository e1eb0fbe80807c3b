package dev.bitloom.query.internal.function.cast;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.value.IntDomain;
import dev.bitloom.query.internal.value.ValueFormatter;
import dev.bitloom.query.internal.value.ValueParser;
import dev.bitloom.table.DataType;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** The shortcuts between bytes and values, against the general parser and formatter. */
class PlainTextTest {
    private static final List<DataType> TYPES = List.of(
            DataType.INT8,
            DataType.UINT8,
            DataType.INT64,
            DataType.UINT64,
            DataType.INT128,
            DataType.decimal(4, 1),
            DataType.decimal(3, 3),
            DataType.decimal(18, 2),
            DataType.decimal(38, 18),
            DataType.DOUBLE,
            DataType.DATE,
            DataType.TIMESTAMP);
    private static final String LETTERS = "0012369-.: +e";

    private final SplittableRandom random = new SplittableRandom(1);

    private Ints value(DataType type) {
        long value = random.nextLong() >> random.nextInt(Long.SIZE);
        Ints ints = new Ints();
        if (type.equals(DataType.TIMESTAMP)) {
            ints.append(random.nextBoolean() ? value / 8 : value / 8_000_000 * 1_000_000);
        } else {
            ints.append(Math.clamp(
                    value, IntDomain.of(type).lowest(), IntDomain.of(type).highest()));
        }
        return ints;
    }

    private DataType type() {
        return TYPES.get(random.nextInt(TYPES.size()));
    }

    private DataType exactType() {
        DataType type = type();
        return type.isFloatingPoint() ? DataType.INT32 : type;
    }

    @Test
    void writesAsTheFormatterDoes() {
        for (int i = 0; i < 50_000; i++) {
            DataType type = exactType();
            Ints value = value(type);
            Bytes text = new Bytes();
            TextWriter.of(type).write(value, 0, text);
            assertEquals(
                    ValueFormatter.of(type, value, 0), new String(text.data, 0, text.used, StandardCharsets.UTF_8));
        }
    }

    @Test
    void readsAsTheParserDoesOrDeclines() {
        int read = 0;
        for (int i = 0; i < 200_000; i++) {
            DataType written = exactType();
            char[] letters = ValueFormatter.of(written, value(written), 0).toCharArray();
            if (random.nextBoolean()) {
                letters[random.nextInt(letters.length)] = LETTERS.charAt(random.nextInt(LETTERS.length()));
            }
            Bytes text = new Bytes();
            text.append(new String(letters));
            DataType type = random.nextBoolean() ? written : type();
            Values actual = Values.of(type);
            Values expected = Values.of(type);
            actual.reset(1);
            expected.reset(1);
            if (new PlainTextReader(type).read(text, 0, actual)) {
                read++;
                assertTrue(ValueParser.parse(text.string(0), type, expected, 0), text.string(0) + " as " + type);
                assertEquals(ValueFormatter.of(type, expected, 0), ValueFormatter.of(type, actual, 0), text.string(0));
            }
        }
        assertTrue(read > 20_000, read + " texts");
    }
}
