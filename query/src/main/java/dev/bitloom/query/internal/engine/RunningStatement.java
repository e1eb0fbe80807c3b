package dev.bitloom.query.internal.engine;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.rowgroup.FalseStatistics;
import dev.bitloom.internal.table.TableLoader;
import dev.bitloom.internal.tablefile.CopyTarget;
import dev.bitloom.query.Prepared;
import dev.bitloom.query.Result;
import dev.bitloom.query.internal.exec.PlanExecution;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Binder;
import dev.bitloom.query.internal.plan.BoundQuery;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.sql.Literals;
import dev.bitloom.query.internal.sql.Statement;
import dev.bitloom.query.internal.sql.Statement.Select;
import dev.bitloom.query.internal.sql.SyntaxNode;
import dev.bitloom.query.internal.value.QueryErrors;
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

    @Override
    public Prepared withTimeout(Duration limit) {
        return new RunningStatement(
                planned, engine.settings().withTimeout(limit).timeout());
    }

    @Override
    public Result run(@Nullable Object... parameters) {
        List<SyntaxNode.Literal> values = literals(parameters);
        QueryRun run = newRun();
        while (true) {
            QueryRun current = run;
            boolean started = false;
            long version = -1;
            try {
                version = engine.catalog.version();
                Result result =
                        new ResultCursor(current.work(() -> start(values, current)), current, () -> run(parameters));
                started = true;
                return result;
            } catch (ReadableSources.Gone gone) {
                // The table was dropped or replaced just now, so its name is looked up again.
                if (engine.catalog.version() == version) {
                    throw gone;
                }
                run = newRun();
            } catch (BitloomException failure) {
                // No row has been given yet, so a query that others crowded out can wait its turn and start again.
                QueryRun again = failure.kind() == BitloomException.Kind.MEMORY ? current.retry() : null;
                if (again == null && !FalseStatistics.caused(failure)) {
                    throw failure;
                }
                run = again == null ? newRun() : tracked(again);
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
        run.awaitDemand();
        BoundQuery rows = switch (planned.statement) {
            case Select query -> planned.bind(query, values, run);
            case Statement.CreateTable create -> {
                create(create, values, run);
                yield StatementResults.nothing();
            }
            case Statement.Insert insert ->
                StatementResults.count(new Insertion(planned, insert, run).run(List.of(values)), run);
            case Statement.Copy copy -> StatementResults.count(copy(copy, values, run), run);
            case Statement.DropTable(String name, boolean ifPresent) -> {
                engine.catalog.drop(name, ifPresent);
                yield StatementResults.nothing();
            }
            case Statement.ShowTables _ -> StatementResults.lines(StatementResults.TABLES, engine.tableNames());
            case Statement.Describe(Select query) -> StatementResults.columns(planned.describe(query, values, run));
            case Statement.Explain(Select query, boolean analyze) ->
                explain(planned.bind(query, values, run), analyze, run);
        };
        return new PlanExecution(rows.plan(), rows.schema(), run);
    }

    private void create(Statement.CreateTable create, List<SyntaxNode.Literal> values, QueryRun run) {
        if (create.ifAbsent() && engine.catalog.find(create.name()) != null) {
            return;
        }
        if (!create.replace()) {
            engine.catalog.checkFree(create.name());
        }
        Select select = create.query();
        BoundQuery query = select == null
                ? StatementResults.empty(new Schema(create.columns()))
                : Binder.renamed(planned.bind(select, values, run), List.of());
        Table table = loadWhole(query, run);
        if (table == null) {
            PlanExecution rows = new PlanExecution(query.plan(), query.schema(), run);
            table = TableLoader.load(rows, engine.settings().policy(), run.threads(), engine.tableMemory);
        }
        try {
            engine.adopt(create.name(), table, table.schema(), create.replace());
        } catch (BitloomException takenMeanwhile) {
            if (!create.ifAbsent()) {
                throw takenMeanwhile;
            }
        }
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
        return engine.writer.write(
                new PlanExecution(query.plan(), query.schema(), run),
                new CopyTarget(location, copy.options(), copy.partitionBy()),
                engine.settings().policy(),
                run.threads(),
                run.memoryLimit() / 4,
                run::checkpoint);
    }

    /** Runs an INSERT of VALUES with each set of parameters, all or none. Returns each one's rows, or null for other statements. */
    long @Nullable [] insertAll(List<@Nullable Object[]> parameters) {
        if (!(planned.statement instanceof Statement.Insert insert && insert.values())) {
            return null;
        }
        try (QueryRun run = newRun()) {
            run.work(() -> new Insertion(planned, insert, run)
                    .run(parameters.stream().map(this::literals).toList()));
        }
        long[] counts = new long[parameters.size()];
        Arrays.fill(counts, insert.parts().size());
        return counts;
    }

    /** Loads a file straight into the table, if the query only picks some of its columns. */
    private @Nullable Table loadWhole(BoundQuery query, QueryRun run) {
        if (!(query.plan()
                        instanceof
                        Plan.Project(Plan.Scan(ReadableSources.Unloaded file, Expr filter), List<Expr> picked))
                || !filter.equals(Expr.TRUE)) {
            return null;
        }
        int[] columns = new int[picked.size()];
        for (int i = 0; i < columns.length; i++) {
            columns[i] = picked.get(i).isColumn() ? picked.get(i).index() : -1;
            if (columns[i] <= (i == 0 ? -1 : columns[i - 1])) {
                return null;
            }
        }
        return file.schema().select(columns).equals(query.schema())
                ? engine.loading(() -> file.load(columns, engine.tableMemory, run))
                : null;
    }

    private static BoundQuery explain(BoundQuery query, boolean analyze, QueryRun run) {
        List<String> lines = PlanExecution.explain(query.plan(), run);
        if (analyze) {
            long started = System.nanoTime();
            PlanExecution rows = new PlanExecution(query.plan(), query.schema(), run);
            long count = 0;
            for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
                count += batch.rows();
            }
            String indent = " "
                    .repeat(lines.getLast().length()
                            - lines.getLast().stripLeading().length()
                            + 2);
            rows.outcomes().forEach(line -> lines.add(indent + line));
            lines.add(String.format(Locale.ROOT, "%d rows in %.3f ms", count, (System.nanoTime() - started) / 1e6));
        }
        return StatementResults.lines(StatementResults.PLAN, lines);
    }

    @Override
    public void cancel() {
        running.forEach(QueryRun::cancel);
    }
}
