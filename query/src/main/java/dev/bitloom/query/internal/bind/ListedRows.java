package dev.bitloom.query.internal.bind;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.BatchFrame;
import dev.bitloom.query.internal.expr.Evaluator;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ExprCompiler;
import dev.bitloom.query.internal.function.Casts;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.function.TypeCoercion;
import dev.bitloom.query.internal.plan.BoundQuery;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.sql.Statement;
import dev.bitloom.query.internal.sql.SyntaxNode;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Plans the tables that a statement spells out itself: VALUES, {@code range} and {@code generate_series}. */
final class ListedRows {
    private static final int MAX_TIMES = 10_000_000;

    private ListedRows() {}

    static BoundQuery values(List<List<SyntaxNode>> syntax, BindContext around) {
        int width = syntax.getFirst().size();
        List<List<Expr>> rows = new ArrayList<>();
        for (List<SyntaxNode> row : syntax) {
            if (row.size() != width) {
                throw QueryErrors.invalid("Row " + (rows.size() + 1) + " of VALUES has " + row.size()
                        + " values, and the first has " + width + ".");
            }
            rows.add(row.stream()
                    .map(node -> around.bindAlone(node, "VALUES"))
                    .collect(Collectors.toCollection(ArrayList::new)));
        }
        List<Column> columns = new ArrayList<>();
        for (int i = 0; i < width; i++) {
            int index = i;
            DataType type = TypeCoercion.common(
                    "VALUES", rows.stream().map(row -> row.get(index)).toList());
            columns.add(new Column("col" + i, type));
            rows.forEach(row -> row.set(index, Casts.cast(row.get(index), type).firm()));
        }
        Schema schema = new Schema(columns, Map.of());
        if (!rows.stream().flatMap(List::stream).allMatch(Expr::isConstant)) {
            return new BoundQuery(
                    new Plan.Union(rows.stream()
                            .<Plan>map(row -> new Plan.Project(Plan.ONE_ROW, row))
                            .toList()),
                    schema);
        }
        Values[] values = Batch.columnsOf(schema);
        for (List<Expr> row : rows) {
            for (int i = 0; i < width; i++) {
                values[i].append(row.get(i).value(), 0, 1);
            }
        }
        return new BoundQuery(
                new Plan.Constant(columns.stream().map(Column::type).toList(), new Batch(rows.size(), values)), schema);
    }

    static BoundQuery series(String name, Statement.From.Series series, BindContext around) {
        FunctionCall call = new FunctionCall(
                        name,
                        series.arguments().stream()
                                .map(node -> around.bindAlone(node, name))
                                .toList())
                .takes(1, 3);
        Plan plan = call.count() == 3 && call.is(2, DataType.Kind.INTERVAL)
                ? times(call, series.inclusive())
                : numbers(call, series.inclusive());
        return new BoundQuery(plan, Schema.of(new Column(name, plan.types().getFirst())));
    }

    private static Plan numbers(FunctionCall call, boolean inclusive) {
        long[] given = {0, 0, 1};
        for (int i = 0; i < call.count(); i++) {
            Ints value = (Ints) call.constant(i, DataType.INT64);
            if (value.isNull(0)) {
                return new Plan.Series(0, 1, 0);
            }
            given[call.count() == 1 ? 1 : i] = value.values[0];
        }
        if (given[2] == 0) {
            throw QueryErrors.invalid("The step of " + call.name() + " cannot be zero.");
        }
        BigInteger step = BigInteger.valueOf(given[2]);
        BigInteger span = BigInteger.valueOf(given[1])
                .subtract(BigInteger.valueOf(given[0]))
                .multiply(BigInteger.valueOf(step.signum()))
                .subtract(inclusive ? BigInteger.ZERO : BigInteger.ONE);
        BigInteger count =
                span.signum() < 0 ? BigInteger.ZERO : span.divide(step.abs()).add(BigInteger.ONE);
        return new Plan.Series(
                given[0],
                given[2],
                count.min(BigInteger.valueOf(Long.MAX_VALUE)).longValue());
    }

    /** Each time is the one before plus the interval, which with months is not a multiple of it. */
    private static Plan times(FunctionCall call, boolean inclusive) {
        DataType type = call.type(0).zone().isPresent() || call.type(1).zone().isPresent()
                ? TypeCoercion.ZONED
                : DataType.TIMESTAMP;
        Ints start = (Ints) call.constant(0, type);
        Ints end = (Ints) call.constant(1, type);
        Ints times = new Ints();
        if (!start.isNull(0)
                && !end.isNull(0)
                && !call.constant(2, DataType.INTERVAL).isNull(0)) {
            Evaluator adder = new ExprCompiler().compile(Functions.call("+", Expr.column(0, type), call.get(2)));
            BatchFrame frame = new BatchFrame(0);
            Ints current = new Ints();
            long time = start.values[0];
            for (int direction = 0; ; ) {
                current.resetWithin(1, time, time)[0] = time;
                long next = ((Ints) adder.evaluate(frame.show(1, current))).values[0];
                direction = direction == 0 ? Long.compare(next, time) : direction;
                if (direction == 0 || direction != Long.compare(next, time)) {
                    throw QueryErrors.invalid("The step of " + call.name() + " must go forward or back.");
                }
                if (time == end.values[0] ? !inclusive : time > end.values[0] == direction > 0) {
                    break;
                }
                if (times.size == MAX_TIMES) {
                    throw new BitloomException(
                            BitloomException.Kind.LIMIT, call.name() + " may give " + MAX_TIMES + " times.");
                }
                times.append(time);
                time = next;
            }
        }
        return new Plan.Constant(List.of(type), new Batch(times.size, new Values[] {times}));
    }
}
