package dev.bitloom;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.error.BitloomException;
import dev.bitloom.error.BitloomException.Kind;
import dev.bitloom.query.Database;
import dev.bitloom.query.Prepared;
import dev.bitloom.query.Result;
import dev.bitloom.query.internal.seam.Engines;
import dev.bitloom.table.Table;
import dev.bitloom.table.TableAppender;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Threads insert, append, replace, load, drop, fail and cancel on one table. Each write has a number, and rows that can
 * be computed from it, so the table can be held against what the writers were told.
 */
class ConcurrentWritesTest {
    private static final long SEED = Long.getLong("bitloom.seed", 20);
    private static final int THREADS = 4;
    private static final int LARGE = 70_000;
    private static final String COLUMNS = "(write BIGINT, size BIGINT, n BIGINT, s VARCHAR)";
    private static final Set<Kind> EXPECTED =
            Set.of(Kind.CANCELLED, Kind.TIMEOUT, Kind.CONVERSION, Kind.NOT_FOUND, Kind.ALREADY_EXISTS);

    /** When an acknowledged write began and ended, by a clock that all threads share. */
    private record Span(long start, long end) {}

    private final AtomicLong clock = new AtomicLong();
    private final Map<Long, Span> acknowledged = new ConcurrentHashMap<>();
    private final Queue<Span> drops = new ConcurrentLinkedQueue<>();
    private final AtomicLong refused = new AtomicLong();

    @TempDir
    Path folder;

    @Test
    @Timeout(120)
    void keepsEveryAcknowledgedRowAndNoOther() throws Exception {
        System.out.println("Seed " + SEED);
        try (Database db = Bitloom.open();
                ExecutorService pool = Executors.newFixedThreadPool(THREADS)) {
            db.execute("CREATE TABLE t " + COLUMNS);
            db.execute("COPY t TO ?", folder.resolve("empty.loom").toString());
            for (int round = 0; round < 9; round++) {
                // A drop excuses missing rows, so most rounds have none.
                boolean dropping = round % 3 == 2;
                List<Future<?>> writers = new ArrayList<>();
                for (int thread = 0; thread < THREADS; thread++) {
                    Random random = new Random(SEED * 1000 + (long) round * THREADS + thread);
                    writers.add(pool.submit(() -> {
                        for (int step = 0; step < 12; step++) {
                            act(db, random, dropping);
                        }
                    }));
                }
                for (Future<?> writer : writers) {
                    writer.get();
                }
                check(db);
            }
        }
        assertTrue(acknowledged.size() > 100 && refused.get() > 20 && !drops.isEmpty(), "The mix has become one-sided");
    }

    private static String text(long write, long n) {
        return write + "/" + n % 7;
    }

    private static String rows(long write, int size) {
        return "SELECT %d, %d, range, '%d/' || range %% 7 FROM range(%d)".formatted(write, size, write, size);
    }

    private void act(Database db, Random random, boolean dropping) {
        long write = clock.incrementAndGet();
        int size = random.nextInt(25) == 0 ? LARGE : 1 + random.nextInt(300);
        String insert = "INSERT INTO t " + rows(write, size);
        String replace = "CREATE OR REPLACE TABLE t AS FROM t UNION ALL " + rows(write, size);
        String either = random.nextBoolean() ? insert : replace;
        try {
            switch (random.nextInt(dropping ? 10 : 9)) {
                case 0, 1 -> db.execute(insert);
                case 2 -> db.execute(replace);
                case 3 -> append(db, write, size, random.nextInt(4) > 0);
                case 4 -> batch(db, write, Math.min(size, 20));
                case 5 ->
                    db.execute(either + " WHERE (CASE WHEN range = " + (size - 1) + " THEN 'x' ELSE '1' END)::INT = 1");
                case 6 ->
                    db.prepare(either)
                            .withTimeout(Duration.ofNanos(1 + random.nextInt(8_000_000)))
                            .run()
                            .close();
                case 7 -> {
                    Prepared statement = db.prepare(either);
                    CompletableFuture.delayedExecutor(random.nextInt(4000), TimeUnit.MICROSECONDS)
                            .execute(statement::cancel);
                    statement.run().close();
                }
                case 8 -> {
                    read(db);
                    return;
                }
                default -> {
                    dropAndCreate(db, write, random.nextBoolean());
                    return;
                }
            }
            acknowledged.put(write, new Span(write, clock.incrementAndGet()));
        } catch (BitloomException failure) {
            if (!EXPECTED.contains(failure.kind())) {
                throw failure;
            }
            refused.incrementAndGet();
        }
    }

    private static void append(Database db, long write, int size, boolean commit) {
        Table table = db.table("t").orElseThrow(() -> new BitloomException(Kind.NOT_FOUND, "dropped"));
        try (TableAppender appender = table.appender()) {
            for (long n = 0; n < size; n++) {
                appender.addRow(write, size, n, text(write, n));
            }
            if (!commit) {
                throw new BitloomException(Kind.CANCELLED, "abandoned");
            }
            appender.commit();
        } catch (IllegalStateException closed) {
            assertEquals("The table is closed", closed.getMessage());
            throw new BitloomException(Kind.NOT_FOUND, "replaced", closed);
        }
    }

    private static void batch(Database db, long write, int size) {
        List<@Nullable Object[]> entries = new ArrayList<>();
        for (int n = 0; n < size; n++) {
            entries.add(new Object[] {write, size, text(write, n)});
        }
        Engines.insertAll(
                db.prepare("INSERT INTO t VALUES ($1, $2, (SELECT count(*) FROM t WHERE write = $1), $3)"), entries);
    }

    private void dropAndCreate(Database db, long start, boolean inJava) {
        if (inJava) {
            db.drop("t");
        } else {
            db.execute("DROP TABLE t");
        }
        drops.add(new Span(start, clock.incrementAndGet()));
        if (inJava) {
            db.load("t", folder.resolve("empty.loom"));
        } else {
            db.execute("CREATE TABLE IF NOT EXISTS t " + COLUMNS);
        }
    }

    private static void read(Database db) {
        try (Result torn = db.query("SELECT write FROM t GROUP BY write, size HAVING count(*) != size")) {
            assertEquals(List.of(), torn.toList(), "A reader saw part of a write");
        }
    }

    private void check(Database db) {
        Path saved = folder.resolve("saved.loom");
        db.execute("COPY t TO ? (OVERWRITE)", saved.toString());
        Map<Long, Long> counts = new HashMap<>();
        try (Result rows = db.query("FROM '" + saved + "'")) {
            while (rows.next()) {
                long write = rows.getLong(0);
                assertEquals(counts.merge(write, 1L, Long::sum) - 1, rows.getLong(2));
                assertEquals(text(write, rows.getLong(2)), rows.getString(3));
            }
        }
        read(db);
        counts.keySet()
                .forEach(write ->
                        assertTrue(acknowledged.containsKey(write), "The failed write " + write + " is there"));
        acknowledged.forEach((write, span) -> {
            if (drops.stream().allMatch(drop -> drop.end < span.start)) {
                assertTrue(counts.containsKey(write), "The acknowledged write " + write + " is lost");
            } else if (drops.stream().anyMatch(drop -> span.end < drop.start)) {
                assertTrue(!counts.containsKey(write), "The write " + write + " has outlived a drop");
            }
        });
    }
}
