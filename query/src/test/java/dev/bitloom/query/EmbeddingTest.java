package dev.bitloom.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.error.BitloomException;
import dev.bitloom.error.BitloomException.Kind;
import dev.bitloom.internal.table.NativeMemory;
import dev.bitloom.query.fuzz.Oracle;
import dev.bitloom.query.internal.memory.QueryHeap;
import dev.bitloom.table.Table;
import dev.bitloom.table.TableAppender;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a service relies on: limits, cancellation, and tables that change while queries run. */
@Timeout(180)
class EmbeddingTest {
    private static final String ENDLESS =
            "SELECT count(*) FROM t WHERE regexp_matches(repeat(id::VARCHAR, 50), '(\\d+)*[a-z]')";

    private static Database withRows(Settings settings, int rows) {
        Database db = Oracle.database(settings);
        db.register("t", LargeQueryTest.numbers(rows));
        return db;
    }

    private static Kind failure(Runnable action) {
        return assertThrows(BitloomException.class, action::run).kind();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT id * 7919 % 1000003 * 1000, count(*) FROM t GROUP BY 1",
                "SELECT count(DISTINCT id::VARCHAR) FROM t",
                "SELECT id FROM t ORDER BY -id",
                "SELECT median(id) FROM t"
            })
    void failsOverItsMemoryLimitAndCarriesOn(String sql) {
        try (Database db =
                withRows(Settings.defaults().withMemoryLimit(2_000_000).withSpillLimit(0), 1_000_000)) {
            long before = QueryHeap.OF_JVM.granted();
            BitloomException error = assertThrows(BitloomException.class, () -> db.execute(sql));
            assertTrue(error.getMessage().contains("memory limit of 2000000 bytes"), error.getMessage());
            assertTrue(QueryHeap.OF_JVM.granted() <= before);
            assertEquals(
                    List.of(List.of(999_999L)),
                    db.query("SELECT id FROM t ORDER BY -id LIMIT 1").toList());
            db.execute("SELECT id, id::VARCHAR FROM t");
        }
    }

    @Test
    void stopsAtATimeoutACancelOrAnInterrupt() throws InterruptedException {
        try (Database db = withRows(Settings.defaults(), 20_000_000)) {
            assertEquals(
                    Kind.TIMEOUT,
                    failure(() -> db.prepare(ENDLESS)
                            .withTimeout(Duration.ofMillis(50))
                            .run()));
            Prepared query = db.prepare(ENDLESS);
            for (boolean interrupt : new boolean[] {false, true}) {
                AtomicReference<Kind> outcome = new AtomicReference<>();
                Thread runner = Thread.ofPlatform().start(() -> outcome.set(failure(query::run)));
                while (!runner.join(Duration.ofMillis(20))) {
                    (interrupt ? (Runnable) runner::interrupt : (Runnable) query::cancel).run();
                }
                assertEquals(Kind.CANCELLED, outcome.get());
            }
            try (Result streaming = db.query("SELECT * FROM t")) {
                assertTrue(streaming.next());
                streaming.cancel();
                assertEquals(Kind.CANCELLED, failure(streaming::toList));
            }
        }
    }

    @Test
    void stopsInsideOneLongMatch() {
        // Left to finish, this one match takes longer than the test may.
        String sql = "SELECT regexp_matches(repeat('ab', 10000000), '(a|b)*.{1000}.{1000}.{1000}[cd]')";
        try (Database db = Oracle.database(Settings.defaults().withTimeout(Duration.ofSeconds(1)))) {
            assertEquals(
                    Kind.TIMEOUT,
                    assertTimeoutPreemptively(Duration.ofSeconds(60), () -> failure(() -> db.execute(sql))));
            assertEquals(
                    List.of(List.of("😀c")),
                    db.query("SELECT regexp_extract(repeat('a😀', 20000) || 'c', '(?i)(?:x|y|z)*.[cd]')")
                            .toList());
        }
    }

    @Test
    void finishesAResultWhoseTableAndDatabaseAreGone() {
        long before = NativeMemory.liveBytes();
        Database db = withRows(Settings.defaults(), 300_000);
        Result result = db.query("SELECT id FROM t");
        db.drop("t");
        assertEquals(Kind.NOT_FOUND, failure(() -> db.query("SELECT id FROM t")));
        db.close();
        for (long id = 0; id < 300_000; id++) {
            assertTrue(result.next());
            assertEquals(id, result.getLong(0));
        }
        assertFalse(result.next());
        assertEquals(before, NativeMemory.liveBytes());
        assertThrows(IllegalStateException.class, () -> db.query("SELECT 1"));
    }

    /** Runs for {@code -Dbitloom.stress.seconds}. */
    @Test
    void answersRightUnderAppendsDropsAndCancelsFromSixteenThreads() throws Exception {
        long before = NativeMemory.liveBytes();
        long heldBefore = QueryHeap.OF_JVM.granted();
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(Integer.getInteger("bitloom.stress.seconds", 4));
        LongAdder answers = new LongAdder();
        try (Database db = withRows(Settings.defaults().withThreads(3), 200_000);
                ExecutorService threads = Executors.newFixedThreadPool(16)) {
            Prepared shared = db.prepare("SELECT count(DISTINCT id * 7919 % 100003), count(*) FROM t");
            List<Future<?>> running = new ArrayList<>();
            for (int seed = 0; seed < 16; seed++) {
                SplittableRandom random = new SplittableRandom(seed);
                running.add(threads.submit(() -> {
                    while (System.nanoTime() < end) {
                        try {
                            act(db, shared, random);
                            answers.increment();
                        } catch (BitloomException expected) {
                            assertTrue(
                                    Set.of(Kind.CANCELLED, Kind.NOT_FOUND).contains(expected.kind()),
                                    expected.getMessage());
                        }
                    }
                }));
            }
            for (Future<?> thread : running) {
                thread.get();
            }
        }
        assertTrue(answers.sum() > 16);
        assertEquals(before, NativeMemory.liveBytes());
        assertTrue(QueryHeap.OF_JVM.granted() <= heldBefore);
    }

    // Both tables always hold the numbers below their size, so an answer can be checked against its own count.
    private static void act(Database db, Prepared shared, SplittableRandom random) {
        String table = random.nextBoolean() ? "t" : "u";
        switch (random.nextInt(9)) {
            case 0 -> append(db.table("t").orElseThrow(), random.nextInt(1, 500));
            case 1 ->
                db.execute("CREATE OR REPLACE TABLE u AS SELECT id FROM t WHERE id < ?", random.nextInt(10, 150_000));
            case 2 -> db.execute(random.nextInt(3) == 0 ? "DROP TABLE IF EXISTS u" : "SHOW TABLES");
            case 3 -> shared.cancel();
            case 4 -> assertEquals(100_003L, shared.run().toList().getFirst().getFirst());
            case 5 -> {
                List<Object> row = db.query("SELECT count(*), sum(id)::BIGINT, max(id) FROM " + table)
                        .toList()
                        .getFirst();
                long count = (Long) row.getFirst();
                assertEquals(List.of(count, count * (count - 1) / 2, count - 1), row);
            }
            case 6 -> {
                String sql = "SELECT max(n) - min(n) <= 1, count(*) FROM (SELECT count(*) AS n FROM " + table
                        + " GROUP BY id % 7)";
                assertEquals(List.of(List.of(true, 7L)), db.query(sql).toList());
            }
            case 7 -> {
                List<List<Object>> top = db.query("SELECT id FROM " + table + " ORDER BY id DESC LIMIT 2")
                        .toList();
                assertEquals((Long) top.get(0).getFirst() - 1, top.get(1).getFirst());
            }
            default -> {
                try (Result abandoned = db.query("SELECT id FROM " + table + " WHERE id % 2 = 1")) {
                    for (long id = 1; id < 9000 && abandoned.next(); id += 2) {
                        assertEquals(id, abandoned.getLong(0));
                    }
                }
            }
        }
    }

    private static synchronized void append(Table table, int count) {
        try (TableAppender appender = table.appender()) {
            appender.addColumns(
                    LongStream.range(table.rowCount(), table.rowCount() + count).toArray());
            appender.commit();
        }
    }
}
