package dev.bitloom.query.internal.engine;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.kernel.KernelChoice;
import dev.bitloom.internal.table.StoredTable;
import dev.bitloom.internal.table.TableMemory;
import dev.bitloom.internal.tablefile.FileLocation;
import dev.bitloom.internal.tablefile.FileResolver;
import dev.bitloom.internal.tablefile.FileWriter;
import dev.bitloom.internal.tablefile.TableFile;
import dev.bitloom.query.Database;
import dev.bitloom.query.Prepared;
import dev.bitloom.query.Query;
import dev.bitloom.query.Result;
import dev.bitloom.query.Settings;
import dev.bitloom.query.internal.optimize.RuleSet;
import dev.bitloom.query.internal.plan.PlanSource;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.sql.Parser;
import dev.bitloom.query.internal.sql.Statement.From;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link Database}. */
public final class Engine implements Database {
    private static final int CACHED_STATEMENTS = 256;
    private static final int CACHED_LENGTH = 20_000;

    final Catalog catalog = new Catalog();
    final TableMemory tableMemory;
    final FileWriter writer;
    private final Settings settings;
    private final FileResolver files;
    private final Map<String, PlannedStatement> statements = new LinkedHashMap<>(16, 0.75f, true);

    /** An engine that writes no file. */
    public Engine(Settings settings, FileResolver files) {
        this(settings, files, (_, _, _, _, _, _) -> {
            throw QueryErrors.unsupported("COPY");
        });
    }

    public Engine(Settings settings, FileResolver files, FileWriter writer) {
        this.writer = writer;
        this.settings = settings;
        this.files = files;
        tableMemory =
                new TableMemory(settings.hasTableMemoryLimit() ? settings.tableMemoryLimit() : TableMemory.DEFAULT);
    }

    @Override
    public Settings settings() {
        return settings;
    }

    /** Finds what a query reads. A file stays open until the run ends. */
    PlanSource source(From from, QueryRun run) {
        if (from instanceof From.Direct(Table table)) {
            return new ReadableSources.Stored("a table", table, table.schema());
        }
        if (from instanceof From.File(String location, boolean binaryAsString)) {
            if (!settings.fileAccess()) {
                throw new BitloomException(
                        BitloomException.Kind.DENIED,
                        "SQL may not read '" + QueryErrors.excerpt(location) + "': file access is turned off.");
            }
            return file(location, new FileLocation(location, null, binaryAsString), run);
        }
        if (InformationSchema.find(((From.Named) from).name(), catalog, run) instanceof PlanSource listing) {
            return listing;
        }
        Catalog.Entry entry = catalog.get(((From.Named) from).name());
        Table table = entry.table();
        return table == null
                ? file(entry.name(), Objects.requireNonNull(entry.location()), run)
                : new ReadableSources.Stored(entry.name(), table, entry.schema());
    }

    private PlanSource file(String name, FileLocation location, QueryRun run) {
        TableFile file = files.open(location, run::checkpoint);
        run.onClose(file::close);
        return new ReadableSources.Unloaded(name, file);
    }

    @Override
    public Table load(String name, Path source) {
        catalog.checkFree(name);
        try (QueryRun run = new QueryRun(settings, Duration.ZERO);
                TableFile file = files.open(FileLocation.of(source), run::checkpoint)) {
            Schema schema = file.schema();
            int[] readable = ReadableSources.readable(schema);
            Table table =
                    QueryRun.guarded(() -> new ReadableSources.Unloaded(name, file).load(readable, tableMemory, run));
            try {
                catalog.add(new Catalog.Entry(name, table, schema, null));
            } catch (RuntimeException refused) {
                table.close();
                throw refused;
            }
            return table;
        }
    }

    @Override
    public void register(String name, Table table) {
        catalog.add(new Catalog.Entry(name, table, table.schema(), null));
        StoredTable.moveTo(table, tableMemory);
    }

    @Override
    public void attach(String name, Path source) {
        try (QueryRun run = new QueryRun(settings, Duration.ZERO);
                TableFile file = files.open(FileLocation.of(source), run::checkpoint)) {
            catalog.add(new Catalog.Entry(name, null, file.schema(), FileLocation.of(source)));
        }
    }

    @Override
    public List<String> tableNames() {
        return catalog.names();
    }

    @Override
    public Schema schema(String name) {
        try (QueryRun run = new QueryRun(settings, Duration.ZERO)) {
            return source(new From.Named(name), run).schema();
        }
    }

    @Override
    public Optional<Table> table(String name) {
        return Optional.ofNullable(catalog.find(name)).map(Catalog.Entry::table);
    }

    @Override
    public void drop(String name) {
        try (QueryRun run = new QueryRun(settings, settings.timeout())) {
            catalog.drop(name, false, run);
        }
    }

    @Override
    public Result query(String sql, @Nullable Object... parameters) {
        return prepare(sql).run(parameters);
    }

    @Override
    public void execute(String sql, @Nullable Object... parameters) {
        try (BatchSource rows = ResultCursor.batches(query(sql, parameters))) {
            while (rows.next() != null) {
                catalog.checkOpen();
            }
        }
    }

    @Override
    public Prepared prepare(String sql) {
        catalog.checkOpen();
        PlannedStatement planned;
        synchronized (statements) {
            planned = statements.get(sql);
        }
        if (planned == null) {
            planned = parse(sql, RuleSet.ALL);
            if (sql.length() <= CACHED_LENGTH) {
                remember(sql, planned);
            }
        }
        return new RunningStatement(planned, settings.timeout());
    }

    /** See {@link RunningStatement#insertAll}. */
    public static long @Nullable [] insertAll(Prepared statement, List<@Nullable Object[]> parameters) {
        return ((RunningStatement) statement).insertAll(parameters);
    }

    /** See {@link RunningStatement#parameterTypes}. */
    public static List<DataType> parameterTypes(Prepared statement) {
        return ((RunningStatement) statement).parameterTypes();
    }

    /** Prepares a statement with only some of the optimiser's rules, for the tests that compare them. */
    public Prepared prepare(String sql, RuleSet rules) {
        return new RunningStatement(parse(sql, rules), settings.timeout());
    }

    private PlannedStatement parse(String sql, RuleSet rules) {
        Parser.Parsed parsed = QueryRun.guarded(() -> Parser.parse(sql));
        return new PlannedStatement(this, parsed.statement(), parsed.parameters(), rules);
    }

    private void remember(String sql, PlannedStatement planned) {
        synchronized (statements) {
            statements.put(sql, planned);
            if (statements.size() > CACHED_STATEMENTS) {
                statements.remove(statements.keySet().iterator().next());
            }
        }
    }

    private Query from(From from) {
        catalog.checkOpen();
        return new ClauseBuilder(
                statement ->
                        new RunningStatement(new PlannedStatement(this, statement, 0, RuleSet.ALL), settings.timeout()),
                from);
    }

    @Override
    public Query from(Table table) {
        return from(new From.Direct(table));
    }

    @Override
    public Query from(String name) {
        return from(new From.Named(name));
    }

    @Override
    public Query from(Query subquery) {
        return from(new From.Subquery(((ClauseBuilder) subquery).toSelect()));
    }

    @Override
    public void close() {
        catalog.close();
        KernelChoice.stopWarming();
        synchronized (statements) {
            statements.clear();
        }
    }
}
