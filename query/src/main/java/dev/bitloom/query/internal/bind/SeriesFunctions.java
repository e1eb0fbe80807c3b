package dev.bitloom.query.internal.bind;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.BatchFrame;
import dev.bitloom.query.internal.expr.Evaluator;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ExprCompiler;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.function.cast.TypeCoercion;
import dev.bitloom.query.internal.plan.BoundQuery;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.math.BigInteger;
import java.util.List;

/** The table functions {@code range} and {@code generate_series}, of which the second includes its end. */
final class SeriesFunctions {
    private static final int MAX_TIMES = 10_000_000;

    private SeriesFunctions() {}

    static FromBinder.Named bind(TableFunctions.TableCall series, boolean inclusive) {
        String name = series.name();
        List<Expr> arguments = series.syntax().arguments().stream()
                .map(node -> series.context().bindAlone(node, name))
                .toList();
        FunctionCall call = new FunctionCall(name, arguments).takes(1, 3);
        Plan plan = call.count() == 3 && call.is(2, DataType.Kind.INTERVAL)
                ? times(call, inclusive)
                : numbers(call, inclusive);
        if (plan instanceof Plan.Constant) {
            series.context().statement().holdRows();
        }
        return new FromBinder.Named(
                name,
                new BoundQuery(plan, Schema.of(new Column(name, plan.types().getFirst()))));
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
