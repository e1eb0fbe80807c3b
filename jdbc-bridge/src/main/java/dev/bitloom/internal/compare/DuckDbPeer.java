package dev.bitloom.internal.compare;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.arrow.array.Allocators;
import dev.bitloom.internal.client.SqlScript;
import dev.bitloom.internal.disk.FileErrors;
import dev.bitloom.internal.files.format.FileFormat;
import dev.bitloom.jdbc.DuckDbTables;
import dev.bitloom.table.Table;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;

/** DuckDB twice over: with its tables in memory, and checkpointed to a file, where it compresses them. */
final class DuckDbPeer implements Peer {
    private static final String MEMORY = "in memory";
    private static final String FILE = "checkpointed";

    private final Map<String, Connection> forms = new LinkedHashMap<>();
    private final Path folder;
    private final Thread cleaner = new Thread(this::deleteFolder);
    private boolean holdsTables;

    DuckDbPeer(int threads) throws SQLException {
        try {
            folder = Files.createTempDirectory("bitloom-compare");
        } catch (IOException e) {
            throw FileErrors.writing("a temporary folder", e);
        }
        Runtime.getRuntime().addShutdownHook(cleaner);
        Properties settings = new Properties();
        settings.setProperty("threads", String.valueOf(threads));
        settings.setProperty("autoinstall_known_extensions", "false");
        settings.setProperty("autoload_known_extensions", "false");
        try {
            for (String form : List.of(MEMORY, FILE)) {
                settings.setProperty(
                        "temp_directory", folder.resolve(form + ".tmp").toString());
                String file = form.equals(FILE) ? folder.resolve("peer.duckdb").toString() : "";
                forms.put(form, connect("jdbc:duckdb:" + file, settings));
                // Bitloom keeps the footers of unchanged Parquet files, which DuckDB does only when asked.
                execute(form, "SET parquet_metadata_cache = true");
                if (number(form, "SELECT count(*) FROM duckdb_settings() WHERE name = 'TimeZone'") > 0) {
                    execute(form, "SET TimeZone = 'UTC'");
                }
            }
        } catch (SQLException e) {
            close();
            throw e;
        }
    }

    // DriverManager would hide a driver that only the thread's class loader has.
    private static Connection connect(String url, Properties settings) throws SQLException {
        for (Driver driver : ServiceLoader.load(Driver.class)) {
            if (driver.acceptsURL(url)) {
                return driver.connect(url, settings);
            }
        }
        throw new SQLException(
                "DuckDB's driver is missing. Put duckdb_jdbc.jar beside bitloom.jar, or on the class path.");
    }

    /** Without a table of its own, its two forms would be the same. */
    @Override
    public Map<String, Connection> forms() {
        return holdsTables ? forms : Map.of("on the files", connection(MEMORY));
    }

    @Override
    public void attach(String name, List<Path> files) throws SQLException {
        Set<FileFormat> formats = files.stream().map(FileFormat::of).collect(Collectors.toSet());
        boolean parquet = formats.equals(Set.of(FileFormat.PARQUET));
        if (!parquet && !formats.equals(Set.of(FileFormat.TEXT))) {
            throw new BitloomException(
                    BitloomException.Kind.UNSUPPORTED,
                    "Table " + SqlScript.name(name)
                            + " cannot be attached in DuckDB, which reads Parquet files or CSV files. Leave out --attach to load it.");
        }
        String query = parquet ? select("read_parquet", files) : selectCsv(files);
        for (String form : forms.keySet()) {
            execute(form, "CREATE VIEW " + SqlScript.name(name) + " AS " + query);
        }
    }

    /**
     * Bitloom detects the dialect and types of a CSV file once, so DuckDB's view spells out what its own sniffer found.
     * DuckDB cannot be told a layout for each of several files, and detects those in every query.
     */
    private String selectCsv(List<Path> files) throws SQLException {
        String detecting = select("read_csv", files);
        if (files.size() > 1) {
            return detecting;
        }
        String file = literal(files.getFirst());
        try (Statement statement = connection(MEMORY).createStatement();
                ResultSet sniffed = statement.executeQuery("SELECT Prompt FROM sniff_csv(" + file + ")")) {
            String call = sniffed.next() ? sniffed.getString(1) : "";
            String fixed = call.replaceFirst("(?s).*?(, auto_detect=false.*\\));?\\s*", "$1");
            String query = "SELECT * FROM read_csv(" + file + fixed;
            statement.execute("DESCRIBE " + query);
            return query;
        } catch (SQLException unusable) {
            // The sniffer does not quote every name in the call that it suggests.
            return detecting;
        }
    }

    private static String literal(Path file) {
        return SqlScript.literal(file.toAbsolutePath().toString().replaceAll("[*?\\[]", "[$0]"));
    }

    private static String select(String reader, List<Path> files) {
        String list = files.stream().map(DuckDbPeer::literal).collect(Collectors.joining(", "));
        return "SELECT * FROM " + reader + "([" + list + "], union_by_name = " + (files.size() > 1) + ")";
    }

    @Override
    public Loaded load(String name, List<Path> files, Table table) throws SQLException {
        String memory = "SELECT sum(memory_usage_bytes) FROM duckdb_memory() WHERE tag NOT LIKE '%CACHE'";
        String disk = "SELECT sum(used_blocks * block_size) FROM pragma_database_size()";
        long memoryBefore = number(MEMORY, memory);
        long diskBefore = number(FILE, disk);

        boolean parquet = files.stream().allMatch(file -> FileFormat.of(file) == FileFormat.PARQUET);
        holdsTables = true;
        long nanos = -1;
        for (String form : forms.keySet()) {
            if (parquet) {
                long start = System.nanoTime();
                execute(form, "CREATE TABLE " + SqlScript.name(name) + " AS " + select("read_parquet", files));
                nanos = form.equals(MEMORY) ? System.nanoTime() - start : nanos;
            } else {
                handOver(form, name, table);
            }
        }
        execute(FILE, "CHECKPOINT");
        return new Loaded(number(MEMORY, memory) - memoryBefore, number(FILE, disk) - diskBefore, nanos);
    }

    private void handOver(String form, String name, Table table) throws SQLException {
        try (BufferAllocator allocator = Allocators.root()) {
            DuckDbTables.copy(table, connection(form), name, allocator);
        }
    }

    private Connection connection(String form) {
        return Objects.requireNonNull(forms.get(form));
    }

    private void execute(String form, String sql) throws SQLException {
        try (Statement statement = connection(form).createStatement()) {
            statement.execute(sql);
        }
    }

    private long number(String form, String sql) throws SQLException {
        try (Statement statement = connection(form).createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            return rows.next() ? rows.getLong(1) : 0;
        }
    }

    @Override
    public void close() throws SQLException {
        try {
            for (Connection connection : forms.values()) {
                connection.close();
            }
        } finally {
            deleteFolder();
            Runtime.getRuntime().removeShutdownHook(cleaner);
        }
    }

    private void deleteFolder() {
        try (Stream<Path> paths = Files.walk(folder)) {
            paths.sorted(Comparator.reverseOrder())
                    .forEach(path -> path.toFile().delete());
        } catch (IOException | UncheckedIOException gone) {
            // A temporary folder that stays behind is no reason to lose the report.
        }
    }
}
