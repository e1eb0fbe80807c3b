package dev.bitloom.query.internal.engine;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.table.TableLoader;
import dev.bitloom.query.internal.bind.Binder;
import dev.bitloom.query.internal.exec.PlanExecution;
import dev.bitloom.query.internal.expr.BatchFrame;
import dev.bitloom.query.internal.expr.Evaluator;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ExprCompiler;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.optimize.RuleSet;
import dev.bitloom.query.internal.plan.BoundQuery;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.sql.Statement;
import dev.bitloom.query.internal.sql.SyntaxNode;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One run of an INSERT, which adds all its rows or none. */
final class Insertion {
    private final Engine engine;
    private final Statement.Insert insert;
    private final QueryRun run;
    private final Table table;
    private final Schema schema;
    private final Values[] converted;
    private final BatchView view;

    private Insertion(Engine engine, Statement.Insert insert, Catalog.Entry target, QueryRun run) {
        this.engine = engine;
        this.insert = insert;
        this.run = run;
        Table loaded = target.table();
        if (loaded == null) {
            throw QueryErrors.invalid(
                    "\"" + insert.table() + "\" is an attached file, which INSERT does not change. Load it first.");
        }
        table = loaded;
        schema = Binder.renamed(table.schema(), List.of());
        converted = Batch.columnsOf(schema);
        view = new BatchView(table, run);
    }

    /** Runs the statement once for each set of parameters, and returns the rows of all. */
    static long run(Engine engine, Statement.Insert insert, List<List<SyntaxNode.Literal>> parameters, QueryRun run) {
        try (Catalog.Claim claim = engine.catalog.claim(insert.table(), run)) {
            Catalog.Entry target = claim.entry;
            if (target == null) {
                throw engine.catalog.missing(insert.table());
            }
            run.awaitDemand();
            Insertion insertion = new Insertion(engine, insert, target, run);
            return TableLoader.append(
                    insertion.table,
                    WriterMemory.forTable(insertion.new Rows(parameters.iterator()), run),
                    run.threads(),
                    run::checkpoint);
        }
    }

    /** Plans the statement without running it, and returns the values of all its parts, cast to their columns. */
    static List<List<Expr>> check(
            Engine engine, Statement.Insert insert, List<SyntaxNode.Literal> parameters, QueryRun run) {
        Insertion insertion = new Insertion(engine, insert, engine.catalog.get(insert.table()), run);
        return insert.parts().stream()
                .map(part -> insertion.assign(insertion.bind(part, parameters)))
                .toList();
    }

    private BoundQuery bind(Statement.Select part, List<SyntaxNode.Literal> parameters) {
        return InstantParameters.plan(
                parameters,
                values -> new Binder(from -> view.of(engine.source(from, run)), values).bind(part),
                RuleSet.ALL,
                this::zoneMismatches);
    }

    /** How many timestamps of the columns that are not constant differ from their targets in having a zone. */
    private int zoneMismatches(BoundQuery part) {
        int[] targets = targets(part.schema());
        return IntStream.range(0, targets.length)
                .filter(i -> !part.column(i).isConstant())
                .map(i -> InstantParameters.mismatches(
                        part.column(i).type(), schema.column(targets[i]).type()))
                .sum();
    }

    /** Whether a part is a row of VALUES that is known once it is bound. */
    private boolean isRow(BoundQuery part) {
        return insert.values()
                && part.plan() instanceof Plan.Project(Plan.Constant _, List<Expr> values)
                && values.stream().allMatch(Expr::isConstant);
    }

    /** The column of the table that each column of a query goes to. */
    private int[] targets(Schema given) {
        List<String> names =
                insert.byName() ? given.columns().stream().map(Column::name).toList() : insert.columns();
        int[] targets = new int[names.isEmpty() ? schema.size() : names.size()];
        if (given.size() != targets.length) {
            throw QueryErrors.invalid("INSERT into \"" + insert.table() + "\" needs " + targets.length
                    + " values, but has " + given.size() + ".");
        }
        for (int i = 0; i < targets.length; i++) {
            targets[i] = names.isEmpty() ? i : schema.indexOf(names.get(i));
            if (targets[i] < 0) {
                throw QueryErrors.notFound(
                        "Column \"" + names.get(i) + "\" is not in " + insert.table() + ".",
                        names.get(i),
                        schema.columns().stream().map(Column::name).toList());
            }
        }
        return targets;
    }

    /** For each column of the table, its value from the columns of a query. */
    private List<Expr> assign(BoundQuery part) {
        int[] targets = targets(part.schema());
        Expr[] assigned = new Expr[schema.size()];
        for (int i = 0; i < targets.length; i++) {
            Column column = schema.column(targets[i]);
            if (assigned[targets[i]] != null) {
                throw QueryErrors.invalid("The column \"" + column.name() + "\" is given twice.");
            }
            Expr value = part.column(i);
            if (hasHalfFloats(column.type()) && !value.type().equals(column.type()) && !value.isNull()) {
                throw QueryErrors.unsupported("Converting " + value.type() + " to " + column.type());
            }
            assigned[targets[i]] = Casts.cast(value, column.type());
        }
        Arrays.setAll(
                assigned,
                i -> assigned[i] == null ? Expr.nullOf(schema.column(i).type()) : assigned[i]);
        return List.of(assigned);
    }

    private static boolean hasHalfFloats(DataType type) {
        return type.kind() == DataType.Kind.FLOAT16 || type.children().stream().anyMatch(Insertion::hasHalfFloats);
    }

    private void append(int column, int rows, Supplier<Values> computed) {
        try {
            int before = converted[column].size;
            converted[column].append(computed.get(), 0, rows);
            for (int row = before; !schema.column(column).nullable() && row < before + rows; row++) {
                if (converted[column].isNull(row)) {
                    throw QueryErrors.conversion("The column does not allow null.");
                }
            }
        } catch (BitloomException failure) {
            QueryErrors.rethrowUnlessOfValue(failure);
            throw new BitloomException(
                    failure.kind(),
                    "Column \"" + schema.column(column).name() + "\" of " + insert.table() + ": "
                            + failure.getMessage(),
                    failure);
        }
    }

    /** The rows of the queries, one after another, in the table's types. */
    private final class Rows implements BatchSource {
        private final Iterator<List<SyntaxNode.Literal>> entries;
        private List<SyntaxNode.Literal> parameters = List.of();
        private Iterator<Statement.Select> parts = Collections.emptyIterator();
        private final BatchFrame frame = new BatchFrame(0);
        private @Nullable PlanExecution query;
        private Evaluator[] casts = {};

        Rows(Iterator<List<SyntaxNode.Literal>> entries) {
            this.entries = entries;
        }

        @Override
        public Schema schema() {
            return schema;
        }

        @Override
        public @Nullable Batch next() {
            Arrays.stream(converted).forEach(Values::clear);
            while (converted[0].size == 0) {
                run.checkpoint();
                Batch batch = query == null ? null : query.next();
                if (batch != null) {
                    frame.show(batch.rows(), batch.columns());
                    for (int i = 0; i < casts.length; i++) {
                        Evaluator cast = casts[i];
                        append(i, batch.rows(), () -> cast.evaluate(frame));
                    }
                } else if (parts.hasNext()) {
                    start(bind(parts.next(), parameters));
                } else if (entries.hasNext()) {
                    view.endEntry();
                    parameters = entries.next();
                    parts = insert.parts().iterator();
                } else {
                    return null;
                }
            }
            Batch rows = new Batch(converted[0].size, converted);
            if (entries.hasNext()) {
                view.add(rows);
            }
            return rows;
        }

        private void start(BoundQuery part) {
            query = null;
            List<Expr> row = assign(part);
            if (isRow(part)) {
                for (int i = 0; i < row.size(); i++) {
                    Expr value = row.get(i);
                    append(
                            i,
                            1,
                            () -> value.isConstant()
                                    ? value.value()
                                    : new ExprCompiler().compile(value).evaluate(new BatchFrame(1)));
                }
                return;
            }
            casts = new ExprCompiler().compile(row);
            query = new PlanExecution(part.plan(), part.schema(), run);
        }

        @Override
        public void close() {
            // The queries end with the run.
        }
    }
}
