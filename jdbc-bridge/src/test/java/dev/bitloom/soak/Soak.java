package dev.bitloom.soak;

import dev.bitloom.internal.table.NativeMemory;
import dev.bitloom.query.internal.memory.QueryHeap;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/**
 * Keeps a database busy from many clients in a small heap, and checks every answer and that nothing is left behind. The arguments
 * are the seconds, the seed, and "untimed" for a run with fewer queries that does not judge the time of the one-row queries.
 */
public final class Soak {
    private static final int CLIENTS = 48;
    private static final int ROWS = 1_000_000;
    private static final long QUICK_MILLIS = 100;
    // Classes, compiled code and the caches of statements and footers stay.
    private static final long LASTING_HEAP = 12 << 20;

    final String url;
    final List<SoakQueries.Checked> queries;
    final AtomicLong inserted = new AtomicLong();
    final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();

    private final Path folder;
    private final Map<String, Long> counts = new ConcurrentSkipListMap<>();
    private final Queue<Throwable> failures = new ConcurrentLinkedQueue<>();
    private final Queue<Long> oneRowMillis = new ConcurrentLinkedQueue<>();
    private volatile long end;

    private record Resources(long heap, long granted, long nativeBytes, long handles, long spillFiles) {}

    private Soak(long seed, int queryCount) throws IOException, SQLException {
        folder = Files.createTempDirectory("bitloom-soak");
        url = "jdbc:bitloom:?name=soak&spill_directory=" + Files.createDirectory(folder.resolve("spill"));
        queries = SoakQueries.generate(seed, ROWS, queryCount, folder.resolve("t.parquet"));
    }

    public static void main(String[] arguments) throws Exception {
        long seed = Long.parseLong(arguments[1]);
        boolean timed = arguments.length < 3;
        Soak soak = new Soak(seed, timed ? 56 : 14);
        Resources before = soak.resources();
        soak.run(Integer.parseInt(arguments[0]), seed);
        Resources after = soak.resources();
        System.out.println("Seed " + seed + ": " + soak.counts + "\nBefore: " + before + "\nAfter:  " + after);
        soak.check(after.heap < before.heap + LASTING_HEAP, "The heap has grown");
        soak.check(
                after.equals(new Resources(after.heap, before.granted, before.nativeBytes, before.handles, 0)),
                "Something was left behind");
        long[] times =
                soak.oneRowMillis.stream().mapToLong(Long::longValue).sorted().toArray();
        long slow = times[times.length * 99 / 100];
        System.out.println(times.length + " one-row queries: median " + times[times.length / 2]
                + " ms, 99 of 100 within " + slow + " ms, the slowest " + times[times.length - 1] + " ms");
        soak.check(!timed || slow < QUICK_MILLIS, "The one-row queries were slow");
        soak.failures.stream().limit(5).forEach(Throwable::printStackTrace);
        try (Stream<Path> files = Files.walk(soak.folder)) {
            files.toList().reversed().forEach(file -> file.toFile().delete());
        }
        System.out.println(soak.failures.size() + " failures");
        System.exit(soak.failures.isEmpty() ? 0 : 1);
    }

    private void run(int seconds, long seed) throws SQLException, InterruptedException {
        try (Connection db = DriverManager.getConnection(url);
                Statement statement = db.createStatement()) {
            statement.execute("CREATE TABLE t AS " + SoakQueries.table(ROWS));
            statement.execute("CREATE TABLE ledger (amount BIGINT, note VARCHAR)");
            statement.execute("CREATE TABLE one AS SELECT 1 a");
            statement.execute("COPY one TO '" + folder.resolve("one.parquet") + "'");
            end = System.nanoTime() + seconds * 1_000_000_000L;
            List<Thread> threads = new ArrayList<>();
            for (int i = 0; i < CLIENTS; i++) {
                threads.add(builder(i).start(new SoakClient(this, seed * CLIENTS + i)));
            }
            for (int i = 0; i < 2; i++) {
                threads.add(builder(i).start(this::askForOneRow));
            }
            for (Thread thread : threads) {
                thread.join();
            }
            check(ledgerRows(db) == inserted.get(), "The ledger has other rows than were inserted");
        }
        timer.shutdownNow();
    }

    private static Thread.Builder builder(int index) {
        return index % 2 == 0 ? Thread.ofPlatform() : Thread.ofVirtual();
    }

    private void askForOneRow() {
        try (Connection db = DriverManager.getConnection(url)) {
            for (int i = 0; isRunning(); i++) {
                String source = i % 2 == 0 ? "one" : "'" + folder.resolve("one.parquet") + "'";
                long start = System.nanoTime();
                try (Statement statement = db.createStatement();
                        ResultSet row = statement.executeQuery("SELECT a + " + i + " FROM " + source)) {
                    check(row.next() && row.getInt(1) == i + 1, "A one-row query was wrong");
                }
                oneRowMillis.add((System.nanoTime() - start) / 1_000_000);
                Thread.sleep(50);
            }
        } catch (SQLException | InterruptedException | RuntimeException | Error failure) {
            fail(failure);
        }
    }

    static long ledgerRows(Connection db) throws SQLException {
        String sql = "SELECT coalesce(sum(n), 0), coalesce(sum(total), 0)"
                + " FROM (SELECT count(*) n, sum(amount) total FROM ledger GROUP BY note)";
        try (Statement statement = db.createStatement();
                ResultSet row = statement.executeQuery(sql)) {
            if (!row.next() || row.getLong(2) != 0) {
                throw new AssertionError("Part of an insert is visible");
            }
            return row.getLong(1);
        }
    }

    private Resources resources() throws IOException {
        System.gc();
        long heap = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .map(MemoryPoolMXBean::getUsage)
                .mapToLong(usage -> usage.getUsed())
                .sum();
        Path descriptors = Path.of("/proc/self/fd");
        try (Stream<Path> open = Files.isDirectory(descriptors) ? Files.list(descriptors) : Stream.empty();
                Stream<Path> spilled = Files.list(folder.resolve("spill"))) {
            return new Resources(
                    heap,
                    QueryHeap.OF_JVM.granted(),
                    NativeMemory.liveBytes(),
                    open.filter(this::isOwnFile).count(),
                    spilled.count());
        }
    }

    private boolean isOwnFile(Path descriptor) {
        try {
            return Files.readSymbolicLink(descriptor).startsWith(folder);
        } catch (IOException closedMeanwhile) {
            return false;
        }
    }

    boolean isRunning() {
        return System.nanoTime() < end && failures.isEmpty();
    }

    void count(String outcome) {
        counts.merge(outcome, 1L, Long::sum);
    }

    void fail(Throwable failure) {
        failures.add(failure);
    }

    private void check(boolean holds, String otherwise) {
        if (!holds) {
            fail(new AssertionError(otherwise));
        }
    }
}
