package dev.bitloom.query.internal.plan;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.order.SortColumn;
import java.util.List;
import java.util.function.Function;

/**
 * A call with OVER, until binding has made a {@link Plan.Window} of it. The arguments of its node are the keys of the
 * partition, the sort keys, and last the {@link WindowFunction}.
 *
 * @param directions of the sort keys; their indexes mean nothing
 */
public record WindowCall(int partitionKeys, List<SortColumn> directions) implements Deferred {
    @Override
    public String text(List<Expr> arguments, Function<Expr, String> writer) {
        return writer.apply(arguments.getLast()) + " OVER window";
    }
}
