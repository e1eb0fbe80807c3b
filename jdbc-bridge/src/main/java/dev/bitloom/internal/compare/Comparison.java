package dev.bitloom.internal.compare;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.driver.ConnectionOptions;
import dev.bitloom.internal.driver.DriverConnection;
import dev.bitloom.internal.files.scan.FileSet;
import dev.bitloom.internal.table.Snapshots;
import dev.bitloom.internal.table.TableMemory;
import dev.bitloom.internal.table.TableSnapshot;
import dev.bitloom.internal.tablefile.FileLocation;
import dev.bitloom.internal.text.Quantities;
import dev.bitloom.query.Database;
import dev.bitloom.query.Settings;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Table;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Loads tables into Bitloom and a peer, and runs a workload on both. Each query is run once cold and its answers are
 * checked; then the whole workload is warmed; then the engines take turns. A time runs from the SQL text to the last
 * value of the last row. One thread uses a comparison and closes it.
 */
public final class Comparison implements AutoCloseable {
    // Short queries repeat for this long in each round of warming, or the JIT would never reach them.
    private static final long SLICE_NANOS = 30_000_000;

    private final Connection bitloom;
    private final Peer peer;
    private final int threads;
    private final List<Report.TableSize> tables = new ArrayList<>();
    private long textsSent;
    // Written so that reading the values cannot be optimised away.
    @SuppressWarnings("unused")
    private @Nullable Object lastValue;

    /** Compares with the given database, which already holds the tables and stays the caller's, or else with DuckDB. */
    public Comparison(Settings settings, @Nullable Connection other) throws SQLException {
        threads = settings.threads();
        String url = "jdbc:bitloom:?name=" + UUID.randomUUID() + "&threads=" + threads + "&policy=" + settings.policy()
                + "&memory_limit=" + settings.memoryLimit() + "&timeout="
                + settings.timeout().toMillis() + "ms";
        bitloom = new DriverConnection(url, ConnectionOptions.parse(url, null));
        try {
            peer = other == null ? new DuckDbPeer(threads) : new Peer.Given(other);
        } catch (SQLException | RuntimeException e) {
            bitloom.close();
            throw e;
        }
    }

    /** Loads a file, a folder or a glob. DuckDB reads Parquet itself, and gets other formats from Bitloom over Arrow. */
    public void load(String name, Path source) throws SQLException {
        load(name, source, CsvOptions.defaults());
    }

    /** As {@link #load(String, Path)}, with options for text files. */
    public void load(String name, Path source, CsvOptions csv) throws SQLException {
        Database database = bitloom.unwrap(Database.class);
        long start = System.nanoTime();
        Table table;
        List<Path> files;
        try (FileSet set = FileSet.open(FileLocation.of(source), csv)) {
            files = set.files();
            int[] readable = IntStream.range(0, set.schema().size())
                    .filter(i -> set.schema().column(i).type().kind() != DataType.Kind.UNSUPPORTED)
                    .toArray();
            table = set.load(readable, database.settings().policy(), threads, TableMemory.UNOWNED, () -> {});
        }
        try {
            database.register(name, table);
        } catch (RuntimeException taken) {
            table.close();
            throw taken;
        }
        long nanos = System.nanoTime() - start;
        Peer.Loaded other = peer.load(name, files, table);
        tables.add(new Report.TableSize(
                name,
                table.rowCount(),
                table.sizeInBytes(),
                table.sizeInBytes(),
                other.bytes(),
                other.fileBytes(),
                nanos,
                other.nanos()));
    }

    /** Leaves a table in its files, which both engines then read in every query. Each finds the layout of CSV by itself. */
    public void attach(String name, Path source) throws SQLException {
        bitloom.unwrap(Database.class).attach(name, source);
        try (FileSet set = FileSet.open(FileLocation.of(source), CsvOptions.defaults())) {
            peer.attach(name, set.files());
        }
    }

    /** Warms for at least the given time, in whole rounds, and then times each query {@code runs} times. */
    public Report run(List<NamedQuery> queries, Duration warmUp, int runs, Consumer<String> status)
            throws SQLException {
        List<Connection> engines = new ArrayList<>(List.of(bitloom));
        engines.addAll(peer.forms().values());
        List<Checked> agreed = new ArrayList<>();
        List<Report.Failed> failed = new ArrayList<>();
        for (NamedQuery query : queries) {
            status.accept("Checking " + query.name());
            String problem = check(query, engines, agreed);
            if (problem != null) {
                failed.add(new Report.Failed(query, problem));
            }
        }
        long end = System.nanoTime() + warmUp.toNanos();
        for (int round = 1; !agreed.isEmpty() && System.nanoTime() - end < 0; round++) {
            status.accept("Warming up, round " + round);
            for (Checked each : agreed) {
                for (Connection engine : engines) {
                    for (long spent = 0; spent < SLICE_NANOS; ) {
                        spent += time(engine, each.query.sql());
                    }
                }
            }
        }
        List<Report.Measured> measured = new ArrayList<>();
        for (Checked each : agreed) {
            status.accept("Timing " + each.query.name());
            measured.add(measure(each, engines, runs));
        }
        DatabaseMetaData other = engines.get(1).getMetaData();
        return new Report(
                other.getDatabaseProductName() + " " + other.getDatabaseProductVersion(),
                platform(),
                threads,
                runs,
                tables.stream().map(this::afterUse).toList(),
                measured,
                failed);
    }

    private Report.TableSize afterUse(Report.TableSize size) {
        try (TableSnapshot rows =
                Snapshots.of(bitloom.unwrap(Database.class).table(size.name()).orElseThrow())) {
            return size.expandedBy(rows.expandedBytes());
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private record Checked(NamedQuery query, long rows, List<Long> firstRuns) {}

    private @Nullable String check(NamedQuery query, List<Connection> engines, List<Checked> agreed)
            throws SQLException {
        String engineName = "Bitloom";
        try {
            if (!bitloom.unwrap(Database.class).prepare(query.sql()).returnsRows()) {
                return "Only queries can be compared, and this statement gives no rows.";
            }
            List<Long> firstRuns = new ArrayList<>();
            for (Connection engine : engines) {
                engineName = engine.getMetaData().getDatabaseProductName();
                firstRuns.add(time(engine, query.sql()));
            }
            Answer ours = Answer.of(bitloom, query.sql());
            String difference = AnswerCheck.difference(query.sql(), ours, engines.get(1));
            if (difference == null) {
                agreed.add(new Checked(query, ours.rows().size(), firstRuns));
            }
            return difference;
        } catch (SQLException | BitloomException e) {
            return engineName + " failed: " + e.getMessage();
        }
    }

    private Report.Measured measure(Checked checked, List<Connection> engines, int runs) throws SQLException {
        long[][] times = new long[engines.size()][runs];
        for (int run = 0; run < runs; run++) {
            for (int engine = 0; engine < engines.size(); engine++) {
                times[engine][run] = time(engines.get(engine), checked.query.sql());
            }
        }
        List<Timing> timings = IntStream.range(0, engines.size())
                .mapToObj(i -> Timing.of(checked.firstRuns.get(i), times[i]))
                .toList();
        int best = 1;
        for (int i = 2; i < timings.size(); i++) {
            best = timings.get(i).median() < timings.get(best).median() ? i : best;
        }
        return new Report.Measured(
                checked.query,
                checked.rows,
                timings.getFirst(),
                timings.get(best),
                List.copyOf(peer.forms().keySet()).get(best - 1));
    }

    /**
     * The query behind a numbered comment. Bitloom keeps plans by their text and DuckDB plans every statement anew, so
     * only a text that neither has seen makes both parse and plan inside the timed span.
     */
    String unseenText(String sql) {
        return "/* run " + ++textsSent + " */ " + sql;
    }

    private long time(Connection engine, String query) throws SQLException {
        String sql = unseenText(query);
        long start = System.nanoTime();
        try (Statement statement = engine.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            int columns = rows.getMetaData().getColumnCount();
            while (rows.next()) {
                for (int column = 1; column <= columns; column++) {
                    lastValue = rows.getObject(column);
                }
            }
        }
        return Math.max(1, System.nanoTime() - start);
    }

    private static String platform() {
        String processor = System.getProperty("os.arch");
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            processor = lines.filter(line -> line.startsWith("model name"))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst()
                    .orElse(processor);
        } catch (IOException | UncheckedIOException notLinux) {
            // The architecture will do.
        }
        return Quantities.count(Runtime.getRuntime().availableProcessors(), "core") + " of " + processor + ", Java "
                + System.getProperty("java.version");
    }

    @Override
    public void close() throws SQLException {
        try (bitloom) {
            peer.close();
        }
    }
}
