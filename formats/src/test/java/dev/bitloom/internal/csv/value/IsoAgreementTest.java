package dev.bitloom.internal.csv.value;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.csv.CsvOptions.DateOrder;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.text.IsoTemporal;
import dev.bitloom.query.internal.seam.SqlValues;
import dev.bitloom.table.DataType;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** SQL, CSV and partition folders accept different spellings of a timestamp, but must read ISO 8601 alike. */
class IsoAgreementTest {
    private static final long SEED = Long.getLong("bitloom.seed", 11);

    @Test
    void readsTheSameInstantEverywhere() {
        SplittableRandom random = new SplittableRandom(SEED);
        PlainTemporal csv = new PlainTemporal();
        Ints cast = new Ints();
        cast.appendNull();
        for (int i = 0; i < 5000; i++) {
            long seconds = random.nextLong(-62_135_596_800L, 253_402_300_800L);
            int micros = random.nextBoolean() ? 0 : random.nextInt(1_000_000);
            LocalDateTime time = LocalDateTime.ofEpochSecond(seconds, micros * 1000, ZoneOffset.UTC);
            String text = time.toString().replace('T', random.nextBoolean() ? 'T' : ' ');
            String message = text + " with seed " + SEED;

            assertEquals(time, IsoTemporal.parse(text), message);
            assertEquals(time, TemporalSpellings.parse(text, DateOrder.YMD), message);
            byte[] field = (text + ",,,,,,,,").getBytes(StandardCharsets.US_ASCII);
            assertTrue(csv.parse(field, 0, text.length(), DateOrder.YMD), message);
            assertEquals(time, LocalDateTime.ofEpochSecond(csv.seconds, csv.nanos, ZoneOffset.UTC), message);
            assertTrue(SqlValues.parse(text, DataType.TIMESTAMP, cast, 0), message);
            assertEquals(seconds * 1_000_000 + micros, cast.values[0], message);
        }
    }
}
