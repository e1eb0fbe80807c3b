package dev.bitloom.query.internal.engine;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.rowgroup.FalseStatistics;
import dev.bitloom.internal.table.TableLoader;
import dev.bitloom.internal.tablefile.CopyTarget;
import dev.bitloom.query.Prepared;
import dev.bitloom.query.Result;
import dev.bitloom.query.internal.bind.Binder;
import dev.bitloom.query.internal.exec.PlanExecution;
import dev.bitloom.query.internal.explain.PlanText;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.optimize.RunOptimizer;
import dev.bitloom.query.internal.plan.BoundQuery;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.sql.Literals;
import dev.bitloom.query.internal.sql.ParameterProbe;
import dev.bitloom.query.internal.sql.Statement;
import dev.bitloom.query.internal.sql.Statement.Select;
import dev.bitloom.query.internal.sql.SyntaxNode;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a statement, and can cancel the runs that it has started. */
final class RunningStatement implements Prepared {
    private final PlannedStatement planned;
    private final Engine engine;
    private final Duration timeout;
    private final Set<QueryRun> running = ConcurrentHashMap.newKeySet(2);

    RunningStatement(PlannedStatement planned, Duration timeout) {
        this.planned = planned;
        this.engine = planned.engine;
        this.timeout = timeout;
    }

    @Override
    public int parameterCount() {
        return planned.parameters;
    }

    @Override
    public boolean returnsRows() {
        return !(planned.statement instanceof Statement.CreateTable
                || planned.statement instanceof Statement.DropTable
                || planned.statement instanceof Statement.Insert
                || planned.statement instanceof Statement.Copy);
    }

    private List<SyntaxNode.Literal> literals(@Nullable Object @Nullable [] given) {
        // A lone null argument reaches a method of variable arity as a null array.
        List<@Nullable Object> values = given == null ? Collections.singletonList(null) : Arrays.asList(given);
        if (values.size() != planned.parameters) {
            throw QueryErrors.invalid("The statement has " + planned.parameters + " parameters, but " + values.size()
                    + " values were given.");
        }
        List<SyntaxNode.Literal> literals = new ArrayList<>();
        for (Object value : values) {
            literals.add(Literals.of(value));
        }
        return literals;
    }

    @Override
    public Schema schema(@Nullable Object... parameters) {
        List<SyntaxNode.Literal> values = literals(parameters);
        try (QueryRun run = newRun()) {
            return switch (planned.statement) {
                case Select query ->
                    QueryRun.guarded(() -> planned.bind(query, values, run).schema());
                case Statement.CreateTable _, Statement.DropTable _ -> Schema.of();
                case Statement.Insert _, Statement.Copy _ -> StatementResults.COUNT;
                case Statement.ShowTables _ -> StatementResults.TABLES;
                case Statement.Describe _ -> StatementResults.COLUMNS;
                case Statement.Explain _ -> StatementResults.PLAN;
            };
        }
    }

    /** The type that each parameter is converted to, or that of NULL where the statement does not tell. It reads no data. */
    List<DataType> parameterTypes() {
        List<ParameterProbe> probes =
                Stream.generate(ParameterProbe::new).limit(planned.parameters).toList();
        List<SyntaxNode.Literal> values = probes.stream()
                .map(probe -> new SyntaxNode.Literal(DataType.NULL, probe, false))
                .toList();
        try (QueryRun run = newRun()) {
            Select query = switch (planned.statement) {
                case Select select -> select;
                case Statement.CreateTable create -> create.query();
                case Statement.Copy copy -> copy.query();
                case Statement.Describe describe -> describe.query();
                case Statement.Explain explain -> explain.query();
                case Statement.Insert _, Statement.DropTable _, Statement.ShowTables _ -> null;
            };
            if (planned.statement instanceof Statement.Copy copy
                    && copy.location() instanceof SyntaxNode.Parameter(int index)) {
                probes.get(index).accept(DataType.STRING);
            }
            if (planned.statement instanceof Statement.Insert insert) {
                run.work(() -> Insertion.check(engine, insert, values, run));
            } else if (query != null) {
                run.work(() -> planned.bind(query, values, run));
            }
        } catch (BitloomException needsValues) {
            // Some statements cannot be planned without values, such as read_parquet(?). Running one reports any real
            // fault.
        }
        return probes.stream().map(ParameterProbe::type).toList();
    }

    @Override
    public Prepared withTimeout(Duration limit) {
        return new RunningStatement(
                planned, engine.settings().withTimeout(limit).timeout());
    }

    @Override
    public Result run(@Nullable Object... parameters) {
        return open(literals(parameters), newRun());
    }

    /** A result that starts again keeps its values and what is left of its time. */
    private Result open(List<SyntaxNode.Literal> values, QueryRun first) {
        return attempt(
                first,
                run -> new ResultCursor(
                        new OpenResult(run.work(() -> start(values, run)), run),
                        run,
                        () -> open(values, tracked(run.again()))));
    }

    /** Starts the statement, and again for as long as others get in its way. The run is closed if the start fails. */
    private <T> T attempt(QueryRun first, Function<QueryRun, T> start) {
        QueryRun run = first;
        while (true) {
            QueryRun current = run;
            boolean started = false;
            long version = -1;
            try {
                version = engine.catalog.version();
                T result = start.apply(current);
                started = true;
                return result;
            } catch (ReadableSources.Gone gone) {
                // The table was dropped or replaced just now, so its name is looked up again.
                if (engine.catalog.version() == version) {
                    throw gone;
                }
                run = tracked(current.again());
            } catch (BitloomException failure) {
                // No row has been given yet, so a query that others crowded out can wait its turn and start again.
                QueryRun again = failure.kind() == BitloomException.Kind.MEMORY ? current.retry() : null;
                if (again == null && !FalseStatistics.caused(failure)) {
                    throw failure;
                }
                run = tracked(again == null ? current.again() : again);
            } finally {
                if (!started) {
                    current.close();
                }
            }
        }
    }

    private QueryRun newRun() {
        return tracked(new QueryRun(engine.settings(), timeout));
    }

    private QueryRun tracked(QueryRun run) {
        running.add(run);
        run.onClose(() -> running.remove(run));
        return run;
    }

    private PlanExecution start(List<SyntaxNode.Literal> values, QueryRun run) {
        // A writer waits for memory only once it has its turn, since the writer before it may need that memory.
        if (!(planned.statement instanceof Statement.CreateTable || planned.statement instanceof Statement.Insert)) {
            run.awaitDemand();
        }
        BoundQuery rows = switch (planned.statement) {
            case Select query -> planned.bind(query, values, run);
            case Statement.CreateTable create -> {
                create(create, values, run);
                yield StatementResults.nothing(run);
            }
            case Statement.Insert insert ->
                StatementResults.count(Insertion.run(engine, insert, List.of(values), run), run);
            case Statement.Copy copy -> StatementResults.count(copy(copy, values, run), run);
            case Statement.DropTable(String name, boolean ifPresent) -> {
                engine.catalog.drop(name, ifPresent, run);
                yield StatementResults.nothing(run);
            }
            case Statement.ShowTables _ -> StatementResults.lines(StatementResults.TABLES, engine.tableNames());
            case Statement.Describe(Select query) -> StatementResults.columns(planned.describe(query, values, run));
            case Statement.Explain(Select query, boolean analyze) ->
                explain(planned.bind(query, values, run), analyze, run);
        };
        return new PlanExecution(rows.plan(), rows.schema(), planned.rules, run);
    }

    private void create(Statement.CreateTable create, List<SyntaxNode.Literal> values, QueryRun run) {
        String name = create.name();
        if (create.ifAbsent() && engine.catalog.find(name) != null) {
            return;
        }
        if (!create.replace() && !create.ifAbsent()) {
            engine.catalog.checkFree(name);
        }
        boolean created = false;
        // The claim comes before the query starts, so that one which reads the old table misses none of its rows.
        try (Catalog.Claim claim = engine.catalog.claim(name, run)) {
            if (create.replace() || claim.entry == null) {
                run.awaitDemand();
                Table table = build(create, values, run);
                try {
                    run.checkpoint();
                    created = claim.replaceWith(new Catalog.Entry(name, table, table.schema(), null));
                } finally {
                    if (!created) {
                        table.close();
                    }
                }
            }
        }
        if (!created) {
            throw new ReadableSources.Gone(name, null);
        }
    }

    private Table build(Statement.CreateTable create, List<SyntaxNode.Literal> values, QueryRun run) {
        Select select = create.query();
        BoundQuery query = select == null
                ? StatementResults.empty(new Schema(create.columns()))
                : Binder.renamed(planned.bind(select, values, run), List.of());
        Table table = WholeColumns.load(query, engine.tableMemory, run);
        return table != null
                ? table
                : TableLoader.load(
                        WriterMemory.forTable(new PlanExecution(query.plan(), query.schema(), run), run),
                        engine.settings().policy(),
                        run.threads(),
                        engine.tableMemory);
    }

    private long copy(Statement.Copy copy, List<SyntaxNode.Literal> values, QueryRun run) {
        SyntaxNode target =
                copy.location() instanceof SyntaxNode.Parameter(int index) ? values.get(index) : copy.location();
        if (!(target instanceof SyntaxNode.Literal literal && literal.value() instanceof String location)) {
            throw QueryErrors.invalid("COPY needs the file's name in single quotes, or as a parameter.");
        }
        if (!engine.settings().fileAccess()) {
            throw new BitloomException(
                    BitloomException.Kind.DENIED,
                    "SQL may not write '" + QueryErrors.excerpt(location) + "': file access is turned off.");
        }
        BoundQuery query = Binder.renamed(planned.bind(copy.query(), values, run), List.of());
        long allowance = run.allowance(Allowance.FILE_WRITER);
        return engine.writer.write(
                WriterMemory.forFile(new PlanExecution(query.plan(), query.schema(), run), allowance, run),
                new CopyTarget(location, copy.options(), copy.partitionBy()),
                engine.settings().policy(),
                run.threads(),
                allowance,
                run::checkpoint);
    }

    /** Runs an INSERT of VALUES with each set of parameters, all or none. Returns each one's rows, or null for other statements. */
    long @Nullable [] insertAll(List<@Nullable Object[]> parameters) {
        if (!(planned.statement instanceof Statement.Insert insert && insert.values())) {
            return null;
        }
        List<List<SyntaxNode.Literal>> values =
                parameters.stream().map(this::literals).toList();
        attempt(newRun(), run -> {
            try (run) {
                return run.work(() -> Insertion.run(engine, insert, values, run));
            }
        });
        long[] counts = new long[parameters.size()];
        Arrays.fill(counts, insert.parts().size());
        return counts;
    }

    private BoundQuery explain(BoundQuery query, boolean analyze, QueryRun run) {
        List<String> lines = PlanText.of(query.plan(), new RunOptimizer(planned.rules, run));
        if (analyze) {
            long started = System.nanoTime();
            long shared = run.parallelNanos();
            PlanExecution rows = new PlanExecution(query.plan(), query.schema(), planned.rules, run);
            long count = 0;
            for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
                count += batch.rows();
            }
            String indent = " "
                    .repeat(lines.getLast().length()
                            - lines.getLast().stripLeading().length()
                            + 2);
            rows.outcomes().forEach(line -> lines.add(indent + line));
            long nanos = System.nanoTime() - started;
            long serial = Math.max(0, nanos - (run.parallelNanos() - shared));
            lines.add(String.format(Locale.ROOT, "%.3f ms on one thread alone", serial / 1e6));
            lines.add(String.format(Locale.ROOT, "%d rows in %.3f ms", count, nanos / 1e6));
        }
        return StatementResults.lines(StatementResults.PLAN, lines);
    }

    @Override
    public void cancel() {
        running.forEach(QueryRun::cancel);
    }
}
